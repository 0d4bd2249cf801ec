/** Where a request came from, safe to store and show. */
export interface Client {
  address: string;
  origin: string | null;
  userAgent: string | null;
  /** A browser sent it from a page other than our own. */
  fromOtherSite: boolean;
}
