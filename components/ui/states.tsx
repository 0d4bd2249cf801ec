import type { UseInfiniteQueryResult } from "@tanstack/react-query";
import type { ReactElement, ReactNode } from "react";
import { Button } from "./button";
import { ErrorNotice } from "./notice";

export function Loading(): ReactElement {
  return (
    <div role="status" aria-label="Loading" className="grid gap-3 p-4 motion-safe:animate-pulse">
      {["w-2/3", "w-full", "w-1/2"].map((width) => (
        <div key={width} className={`h-4 rounded bg-edge ${width}`} />
      ))}
    </div>
  );
}

export function Empty({
  title,
  action,
  children,
}: {
  title: string;
  action?: ReactNode;
  children: ReactNode;
}): ReactElement {
  return (
    <div className="grid justify-items-center gap-1 rounded-xl border border-dashed px-6 py-10 text-center">
      <p className="font-medium">{title}</p>
      <p className="max-w-md text-dim">{children}</p>
      {action && <div className="mt-3">{action}</div>}
    </div>
  );
}

interface LoadedProps<Data> {
  query: { data: Data | undefined; error: Error | null; refetch(): unknown };
  children(data: Data): ReactNode;
}

/** A failed refetch is reported above what was loaded before, which stays. */
export function Loaded<Data>({ query: { data, error, refetch }, children }: LoadedProps<Data>): ReactElement {
  return (
    <>
      <ErrorNotice error={error} action={<Button onClick={() => refetch()}>Try again</Button>} />
      {data === undefined ? !error && <Loading /> : children(data)}
    </>
  );
}

export function LoadedList<Item>({
  list,
  empty,
  children,
}: {
  list: UseInfiniteQueryResult<Item[]>;
  empty: ReactNode;
  children(items: Item[]): ReactNode;
}): ReactElement {
  return (
    <div className="grid min-w-0 grid-cols-1 gap-3">
      <Loaded query={list}>{(items) => (items.length > 0 ? children(items) : empty)}</Loaded>
      {list.hasNextPage && (
        <Button
          className="justify-self-center"
          busy={list.isFetchingNextPage}
          onClick={() => list.fetchNextPage()}
        >
          Load more
        </Button>
      )}
    </div>
  );
}
