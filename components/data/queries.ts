import type { Call, Page } from "@avatarium/js";
import {
  type InfiniteData,
  type UseInfiniteQueryResult,
  type UseQueryResult,
  useInfiniteQuery,
  useQuery,
  useQueryClient,
} from "@tanstack/react-query";
import type { Account } from "@/lib/access/accounts/schemas";
import type { Environment } from "@/lib/base/fields";
import type { Avatar } from "@/lib/talk/avatars/schemas";
import { useApi } from "./context";

interface Reading {
  query?: object;
  environment?: Environment;
  /** Refetches while the page is in view. */
  live?: boolean;
}

// A page with three live queries then uses under a third of a sign-in's rate limit.
const REFRESH_MS = 10_000;

export function useResource<Data>(
  path: string,
  { query, environment, live }: Reading = {},
): UseQueryResult<Data> {
  const api = useApi(environment);
  return useQuery({
    queryKey: [path, query, environment],
    queryFn: () => api.request<Data>(path, { query }),
    refetchInterval: live && REFRESH_MS,
  });
}

export type List<Item> = UseInfiniteQueryResult<Item[]>;

export function useList<Item>(path: string, { query, environment, live }: Reading = {}): List<Item> {
  const api = useApi(environment);
  return useInfiniteQuery({
    queryKey: [path, query, environment, "pages"],
    queryFn: ({ pageParam: cursor }) => api.page<Item>(path, { ...query, cursor }),
    initialPageParam: null as string | null,
    getNextPageParam: (page) => page.nextCursor,
    select: ({ pages }: InfiniteData<Page<Item>>) => pages.flatMap((page) => page.items),
    // Each page loaded would be another request every time.
    refetchInterval: ({ state }) => (live && state.data?.pages.length === 1 ? REFRESH_MS : false),
  });
}

/** All of a list that is known to be short. */
function useWholeList<Item>(path: string, query?: object): UseQueryResult<Item[]> {
  const api = useApi();
  return useQuery({
    queryKey: [path, query, "whole"],
    async queryFn() {
      const items: Item[] = [];
      for await (const item of api.all<Item>(path, query)) items.push(item);
      return items;
    },
  });
}

export function useAccount(): UseQueryResult<Account> {
  return useResource("/account");
}

export function useAvatars(): UseQueryResult<Avatar[]> {
  return useWholeList("/avatars");
}

/** Makes a change, then refetches what it touches. Its answer is not cached, since it may hold a secret. */
export function useChange(): <Data>(method: Call["method"], path: string, body?: object) => Promise<Data> {
  const api = useApi();
  const queries = useQueryClient();
  return async <Data>(method: Call["method"], path: string, body?: object) => {
    const data = await api.request<Data>(path, { method, body });
    const subject = `/${path.split("/")[1]}`;
    const refetching = queries.invalidateQueries({
      predicate: ({ queryKey }) => String(queryKey[0]).startsWith(subject),
    });
    // So that the page behind a dialog is current when it closes. A slow refetch must not hold back a new key.
    await Promise.race([refetching, new Promise((resolve) => setTimeout(resolve, 800))]);
    return data;
  };
}
