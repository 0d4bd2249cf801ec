"use client";

import { type ReactElement, useState } from "react";
import { useApi, useUser } from "../data/context";
import { Button } from "../ui/button";
import { FormDialog } from "../ui/dialog";
import { TextField } from "../ui/fields";
import { Card, Page } from "../ui/layout";
import { useAction } from "../ui/use-action";
import { PlanCard } from "./plan-card";

function SignOutEverywhereDialog({ onClose }: { onClose(): void }): ReactElement {
  const api = useApi();
  const { signOut } = useUser();
  const action = useAction(async () => {
    await api.request("/auth/logout-all", { method: "POST" });
    await signOut("You have been signed out everywhere.");
  });
  const description = "Every browser, this one too, must sign in again. Your API keys go on working.";
  return (
    <FormDialog
      title="Sign out everywhere?"
      description={description}
      submit="Sign out everywhere"
      action={action}
      onClose={onClose}
    />
  );
}

function DeleteAccountDialog({ onClose }: { onClose(): void }): ReactElement {
  const api = useApi();
  const { email, signOut } = useUser();
  const [typed, setTyped] = useState("");
  const action = useAction(async () => {
    await api.request("/account", { method: "DELETE" });
    await signOut("Your account and all its data have been deleted.");
  });
  const phrase = email.toLowerCase() || "delete";
  return (
    <FormDialog
      title="Delete your account?"
      description="Every key stops at once. Your avatars, conversations and logs are deleted. This cannot be undone."
      submit="Delete account"
      danger
      disabled={typed.trim().toLowerCase() !== phrase}
      action={action}
      onClose={onClose}
    >
      <TextField label={`Type ${phrase} to confirm`} value={typed} onChange={setTyped} />
    </FormDialog>
  );
}

export function AccountPage(): ReactElement {
  const { email, signOut } = useUser();
  const [dialog, setDialog] = useState<"signOut" | "delete">();
  const close = (): void => setDialog(undefined);
  return (
    <Page title="Account" description={email}>
      <PlanCard />
      <Card
        title="Sign-ins"
        description="Lost a device? End every sign-in at once."
        actions={
          <div className="flex gap-2">
            <Button onClick={() => signOut()}>Sign out</Button>
            <Button onClick={() => setDialog("signOut")}>Sign out everywhere</Button>
          </div>
        }
      />
      <Card
        title="Delete account"
        description="Removes your keys, avatars, conversations and logs for good."
        actions={
          <Button className="text-bad" onClick={() => setDialog("delete")}>
            Delete account
          </Button>
        }
      />
      {dialog === "signOut" && <SignOutEverywhereDialog onClose={close} />}
      {dialog === "delete" && <DeleteAccountDialog onClose={close} />}
    </Page>
  );
}
