import { getAccount } from "@/lib/access/accounts/account";
import { Account, SignOutResult } from "@/lib/access/accounts/schemas";
import { deleteAccount } from "@/lib/access/accounts/sign-out";
import { route } from "@/lib/http/declaration";
import { serve } from "@/lib/http/hosts/next";

export const { GET, POST, PUT, PATCH, DELETE, OPTIONS } = serve("/v1/account", {
  GET: route({
    summary: "Get the account",
    callers: ["jwt"],
    returns: Account,
    handle: ({ caller }) => getAccount(caller.accountId),
  }),
  DELETE: route({
    summary: "Delete the account",
    description: "Deletes all of its data and its Firebase user, for good.",
    callers: ["jwt"],
    returns: SignOutResult,
    handle: ({ caller }) => deleteAccount(caller),
  }),
});
