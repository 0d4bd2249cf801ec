import { Avatarium, type AvatariumError, type ClientOptions } from "@avatarium/js";
import { QueryClient } from "@tanstack/react-query";
import type { User } from "firebase/auth";

/** Renews the ID token unnoticed. `onEnded` is called if the server refuses a fresh one too. */
export function createApi(user: User, onEnded: () => void, options?: ClientOptions): Avatarium {
  let renewed: string | undefined;
  return new Avatarium({
    ...options,
    host: location.origin,
    // A person is waiting, and is told rather than kept waiting.
    maxRetries: 0,
    async getToken({ refused }) {
      const { token, expirationTime } = await user.getIdTokenResult(refused);
      if (refused) renewed = `Bearer ${token}`;
      return { token, expiresAt: expirationTime };
    },
    async fetch(url, init) {
      const response = await fetch(url, init);
      if (response.status === 401 && new Headers(init?.headers).get("authorization") === renewed) {
        const { error } = await response.clone().json();
        if (error.code === "TOKEN_INVALID") onEnded();
      }
      return response;
    },
  });
}

export function createQueryClient(): QueryClient {
  const isOutage = (error: Error): boolean => [0, 503].includes((error as AvatariumError).status);
  return new QueryClient({
    defaultOptions: {
      // The server may be on this machine, and so reachable with no network.
      queries: {
        staleTime: 2000,
        networkMode: "always",
        retry: (count, error) => count < 1 && isOutage(error),
      },
    },
  });
}
