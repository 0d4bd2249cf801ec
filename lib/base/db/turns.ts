import { config } from "@/lib/base/config/config";
import { unavailable } from "@/lib/base/errors";
import { FairQueue } from "@/lib/base/fair-queue";
import { singleton } from "@/lib/base/singleton";
import { SECOND } from "@/lib/base/time";

/** Keeps a line from outliving an outage. */
const MAX_WAIT_MS = 10 * SECOND;

const turns = singleton("databaseTurns", () => {
  const slots = config().databasePoolSize;
  return new FairQueue({
    name: "the database",
    slots,
    slotsPerOwner: Math.ceil(slots / 2),
    waitingPerOwner: 1000,
  });
});

/**
 * An account holds at most half of the connections, however many of its requests wait on its locks.
 * `work` must not wait on anything but the database, nor take a second turn.
 */
export function inDatabaseTurn<T>(accountId: string, work: () => Promise<T>): Promise<T> {
  const deadline = Date.now() + MAX_WAIT_MS;
  return turns().run(accountId, () =>
    Date.now() < deadline ? work() : Promise.reject(unavailable("The database")),
  );
}
