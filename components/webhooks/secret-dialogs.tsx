import { type ReactElement, useState } from "react";
import type { CreatedWebhook } from "@/lib/notify/webhooks/schemas";
import { useChange } from "../data/queries";
import { Button } from "../ui/button";
import { CodeBlock } from "../ui/code";
import { Dialog, FormDialog } from "../ui/dialog";
import { Secret } from "../ui/secret";
import { useAction } from "../ui/use-action";

const VERIFY = `import { Webhook } from "standardwebhooks";

// Give it the body as it arrived, not parsed. It throws if the signature is wrong.
const event = new Webhook(process.env.AVATARIUM_WEBHOOK_SECRET).verify(body, headers);`;

export function SecretDialog({ secret, onDone }: { secret: string; onDone(): void }): ReactElement {
  return (
    <Dialog
      title="Save the signing secret"
      description="Your receiver checks each delivery with it. This is the only time it is shown."
      wide
    >
      <Secret text={secret} name="secret" />
      <CodeBlock code={VERIFY} name="the code that verifies" />
      <Button variant="primary" className="justify-self-end" onClick={onDone}>
        I have saved this secret
      </Button>
    </Dialog>
  );
}

export function RotateSecretDialog({ id, onClose }: { id: string; onClose(): void }): ReactElement {
  const change = useChange();
  const [rotated, setRotated] = useState<CreatedWebhook>();
  const rotate = useAction(async () => setRotated(await change("POST", `/webhooks/${id}/rotate-secret`)));
  return rotated ? (
    <SecretDialog secret={rotated.secret} onDone={onClose} />
  ) : (
    <FormDialog
      title="Rotate the signing secret?"
      description="For a day both secrets sign each delivery, which gives you time to change your receiver."
      submit="Rotate secret"
      action={rotate}
      onClose={onClose}
    />
  );
}
