import { MINUTE } from "@/lib/base/time";

/** A token bucket: it starts with `burst` tokens and gains `refill` of them every `intervalMs`. */
export interface Policy {
  name: string;
  /** The advertised rate: `quota` requests per `windowMs`. */
  quota: number;
  windowMs: number;
  burst: number;
  refill: number;
  intervalMs: number;
}

/** Refills evenly, one token at a time. */
export function perMinute(name: string, quota: number, burst: number): Policy {
  return { name, quota, windowMs: MINUTE, burst, refill: 1, intervalMs: MINUTE / quota };
}

/** Refills all at once, so that a guesser gets no extra tries within the window. */
function attempts(name: string, quota: number, windowMs: number): Policy {
  return { name, quota, windowMs, burst: quota, refill: quota, intervalMs: windowMs };
}

export const POLICIES = {
  free: perMinute("free", 10, 20),
  pro: perMinute("pro", 300, 600),
  jwt: perMinute("jwt", 60, 120),
  anonymous: perMinute("anonymous", 5, 10),
  password: attempts("password", 5, MINUTE),
  login: attempts("login", 10, MINUTE),
  signup: attempts("signup", 3, 5 * MINUTE),
} as const;

export interface Decision {
  policy: Policy;
  allowed: boolean;
  remaining: number;
  /** When the bucket next gains tokens, in epoch milliseconds. */
  resetAt: number;
}

export interface LimitStore {
  take(policy: Policy, subject: string): Decision | Promise<Decision>;
}
