import { type SignUp, signUp } from "@/lib/access/accounts/sign-up";
import { firebaseSettings } from "@/lib/base/config/config";
import { sharedQuery } from "@/lib/base/db/shared-lookup";
import { AppError } from "@/lib/base/errors";
import type { Plan } from "@/lib/base/fields";
import { SCOPES } from "@/lib/base/scopes";
import { singleton } from "@/lib/base/singleton";
import { checkFirebaseToken, firebaseKeys } from "./firebase-token";
import { refusal, type Verdict } from "./verdict";

const findAccount = singleton("findAccount", () =>
  sharedQuery<{ id: string; plan: Plan; signedOutAt: Date | null }>(`
    SELECT firebase_uid AS lookup, id, plan, signed_out_at AS "signedOutAt"
    FROM accounts WHERE firebase_uid = any($1)`),
);

export async function verifySignIn(token: string, request: SignUp): Promise<Verdict> {
  const identity = await checkFirebaseToken(token, firebaseSettings().projectId, firebaseKeys());
  if (identity === "expired") return { refusal: refusal("TOKEN_EXPIRED") };
  if (identity === "invalid") return { refusal: refusal("TOKEN_INVALID") };

  const account = (await findAccount()(identity.firebaseUid)) ?? (await signUp(identity, request));
  if (account === "notAllowed") {
    return { refusal: new AppError("FORBIDDEN", "This email address may not sign up on this server.") };
  }
  if (account === "deleted" || (account.signedOutAt && identity.signedInAt < account.signedOutAt)) {
    return { refusal: refusal("TOKEN_INVALID", { hint: "This sign-in has been ended. Sign in again." }) };
  }
  return {
    caller: {
      kind: "jwt",
      ...identity,
      accountId: account.id,
      plan: account.plan,
      environment: "live",
      scopes: SCOPES,
    },
  };
}
