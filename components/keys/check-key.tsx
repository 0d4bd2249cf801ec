import Link from "next/link";
import { type ReactElement, useState } from "react";
import type { Diagnosis } from "@/lib/access/keys/schemas";
import { useApi } from "../data/context";
import { Form } from "../ui/dialog";
import { TextArea } from "../ui/fields";
import { Card } from "../ui/layout";
import { Notice } from "../ui/notice";
import { useAction } from "../ui/use-action";

export function CheckKey(): ReactElement {
  const api = useApi();
  const [key, setKey] = useState("");
  const [diagnosis, setDiagnosis] = useState<Diagnosis>();
  const check = useAction(async () => {
    setDiagnosis(undefined);
    setDiagnosis(await api.request("/keys/check", { method: "POST", body: { key } }));
    setKey("");
  });
  return (
    <Card
      title="Check a key"
      description="A key is refused and you cannot see why? Paste it just as your app has it."
    >
      <Form action={check} submit="Check">
        {/* Not an input, which would drop the line breaks that may be the fault. */}
        <TextArea
          label="Key to check"
          rows={1}
          placeholder="av_live_…"
          required
          spellCheck={false}
          autoComplete="off"
          value={key}
          onChange={setKey}
        />
        {diagnosis && (
          <Notice alert tone={!diagnosis.works ? "bad" : diagnosis.findings.length > 1 ? "warn" : "good"}>
            {diagnosis.findings.map(({ code, message }) => (
              <p key={code}>{message}</p>
            ))}
            {diagnosis.key && (
              <Link href={`/settings/api-keys/${diagnosis.key.id}`} className="underline">
                Open its page
              </Link>
            )}
          </Notice>
        )}
      </Form>
    </Card>
  );
}
