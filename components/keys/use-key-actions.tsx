import { type ReactNode, useState } from "react";
import type { Key } from "@/lib/access/keys/schemas";
import type { MenuItem } from "../ui/menu";
import { isLiving } from "./badges";
import { CreateKeyDialog } from "./create-dialog";
import { PauseDialog, RenameDialog, RestrictDialog, RevokeDialog } from "./edit-dialogs";
import { RotateDialog } from "./rotate-dialog";

const DIALOGS = {
  rename: RenameDialog,
  restrict: RestrictDialog,
  pause: PauseDialog,
  rotate: RotateDialog,
  revoke: RevokeDialog,
};

export type OpenKeyDialog = (name: keyof typeof DIALOGS, apiKey: Key) => void;

interface KeyActions {
  create(): void;
  open: OpenKeyDialog;
  actionsFor(apiKey: Key): MenuItem[];
  /** The dialog that is open, for the page to render. */
  dialog: ReactNode;
}

export function useKeyActions(): KeyActions {
  const [dialog, setDialog] = useState<ReactNode>();
  const close = (): void => setDialog(undefined);
  const open: OpenKeyDialog = (name, apiKey) => {
    const KeyDialog = DIALOGS[name];
    setDialog(<KeyDialog apiKey={apiKey} onClose={close} />);
  };

  function actionsFor(apiKey: Key): MenuItem[] {
    const item = (label: string, name: keyof typeof DIALOGS): MenuItem => ({
      label,
      danger: name === "revoke",
      onSelect: () => open(name, apiKey),
    });
    if (!isLiving(apiKey)) return [item("Rename", "rename")];
    return [
      item("Rename", "rename"),
      item("Edit restrictions", "restrict"),
      item(apiKey.paused ? "Resume" : "Pause", "pause"),
      ...(apiKey.successorId ? [] : [item("Rotate", "rotate")]),
      item("Revoke", "revoke"),
    ];
  }

  return { create: () => setDialog(<CreateKeyDialog onClose={close} />), open, actionsFor, dialog };
}
