import { sha256 } from "@/lib/base/ids";

export interface LocalUser {
  uid: string;
  email: string;
}

/** The uid follows from the email, so that it is the same account after any restart. */
export function localUserOf(typed: string): LocalUser | undefined {
  const email = typed.trim().toLowerCase();
  return /^[^\s@]{1,64}@[^\s@]{1,255}$/.test(email) ? { uid: sha256(email).slice(0, 28), email } : undefined;
}
