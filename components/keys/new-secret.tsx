import type { ReactElement } from "react";
import type { CreatedKey } from "@/lib/access/keys/schemas";
import { useUser } from "../data/context";
import { Button } from "../ui/button";
import { Snippets } from "../ui/code";
import { Secret } from "../ui/secret";

/** For the dialog around it. With no `onClose`, only the button below can put the key away. */
export const NEW_SECRET = {
  title: "Save your API key",
  description: "This is the only time it is shown. If you lose it, rotate it or create another.",
  wide: true,
};

const SERVER_ROUTE = `// app/api/conversation/route.ts
export async function POST() {
  const answer = await fetch(\`\${process.env.AVATARIUM_HOST}/v1/conversations\`, {
    method: "POST",
    headers: { Authorization: \`Bearer \${process.env.AVATARIUM_SECRET_KEY}\` },
    body: JSON.stringify({ avatarId: "aria-001" }),
  });
  return Response.json(await answer.json(), { status: answer.status });
}`;

const COMPONENT = `import { Avatar } from "@avatarium/react";

<Avatar apiKey={process.env.NEXT_PUBLIC_AVATARIUM_KEY} avatarId="aria-001" />`;

function snippetsFor(
  { key, kind, allowedOrigins: [origin] }: CreatedKey,
  host: string,
): Record<string, string> {
  // One line with double quotes, so that it pastes into any shell.
  const curl = `curl ${host}/v1/me -H "Authorization: Bearer ${key}"${origin ? ` -H "Origin: ${origin.replace("*", "www")}"` : ""}`;
  if (kind === "management") {
    return {
      curl: curl.replace("/v1/me", "/v1/keys"),
      ".env.local": `AVATARIUM_HOST=${host}\nAVATARIUM_MANAGEMENT_KEY=${key}`,
    };
  }
  return kind === "browser"
    ? {
        curl,
        ".env.local": `NEXT_PUBLIC_AVATARIUM_HOST=${host}\nNEXT_PUBLIC_AVATARIUM_KEY=${key}`,
        React: COMPONENT,
      }
    : {
        curl,
        ".env.local": `AVATARIUM_HOST=${host}\nAVATARIUM_SECRET_KEY=${key}`,
        "Server route": SERVER_ROUTE,
      };
}

export function NewSecret({ created, onDone }: { created: CreatedKey; onDone(): void }): ReactElement {
  const { host } = useUser();
  return (
    <>
      <Secret text={created.key} name="key" />
      <Snippets snippets={snippetsFor(created, host)} />
      <Button variant="primary" className="justify-self-end" onClick={onDone}>
        I have saved this key
      </Button>
    </>
  );
}
