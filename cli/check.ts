/** One line of `avatarium doctor`. */
export interface Check {
  name: string;
  /** Gives what it found, or throws what is wrong. */
  check(): Promise<string>;
  fix?: string;
}
