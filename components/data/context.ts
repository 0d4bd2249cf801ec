import type { Avatarium, ClientOptions, Environment } from "@avatarium/js";
import { createContext, useContext, useMemo } from "react";

export interface SignedInUser {
  email: string;
  /** A client of the public API that sends the user's ID token. */
  connect(options?: ClientOptions): Avatarium;
  /** This server's address, as snippets should give it. */
  host: string;
  /** `notice` is shown on the sign-in page. */
  signOut(notice?: string): Promise<void>;
}

export const UserContext = createContext<SignedInUser | undefined>(undefined);

export function useUser(): SignedInUser {
  const user = useContext(UserContext);
  if (!user) throw new Error("This component belongs inside SignInGate.");
  return user;
}

export function useApi(environment?: Environment): Avatarium {
  const { connect } = useUser();
  return useMemo(() => connect({ environment }), [connect, environment]);
}
