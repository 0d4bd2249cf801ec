import type { Mood } from "../../../js/src/frame-protocol.ts";

/** Colours, and paths on a 200 by 200 canvas. */
export interface Look {
  backdrop: string;
  skin: string;
  shade: string;
  hair: string;
  clothes: string;
  head: string;
  hairBehind?: string;
  hairInFront: string;
  /** Thin lines drawn last, such as glasses. */
  lines?: string;
}

const OVAL = "M58 88c0-30 18-46 42-46s42 16 42 46v12c0 28-20 47-42 47s-42-19-42-47z";

const ARIA: Look = {
  backdrop: "#ded9ff",
  skin: "#f6cbaa",
  shade: "#e3ab86",
  hair: "#4b2c2a",
  clothes: "#5546e8",
  head: OVAL,
  hairBehind:
    "M47 92c0-40 22-62 53-62s53 22 53 62c0 24 9 42 4 60-8 14-30 14-57 14s-49 0-57-14c-5-18 4-36 4-60z",
  hairInFront: "M55 96c-4-38 16-60 45-60s49 22 45 60c-5-14-14-24-22-36-14 12-36 17-58 18-4 5-8 11-10 18z",
};

const LOOKS = new Map<string, Look>(
  Object.entries({
    "milo-001": {
      backdrop: "#c9efe0",
      skin: "#c68a5e",
      shade: "#a96f47",
      hair: "#241b19",
      clothes: "#127a62",
      head: OVAL,
      hairInFront:
        "M56 94c-8-26-2-46 14-52 8-13 36-16 52-6 22 2 30 28 22 58-5-8-7-16-8-26-20 4-48 3-70-3-2 11-5 21-10 29z",
    },
    "nova-001": {
      backdrop: "#ffdfe6",
      skin: "#96603f",
      shade: "#7b4a2e",
      hair: "#2a1630",
      clothes: "#f0742e",
      head: OVAL,
      hairBehind: "M38 52a24 24 0 1 0 48-4 24 24 0 0 0-48 4zM162 52a24 24 0 1 1-48-4 24 24 0 0 1 48 4z",
      hairInFront: "M56 94c-4-36 16-57 44-57s48 21 44 57c-6-18-26-26-44-36-18 10-38 18-44 36z",
    },
    "sage-001": {
      backdrop: "#fbebc4",
      skin: "#efc3a2",
      shade: "#d9a582",
      hair: "#9b9ca8",
      clothes: "#3d5a80",
      head: OVAL,
      hairInFront: "M56 98c-8-30 4-60 44-61s52 31 44 61c-5-10-7-22-13-34-18-5-44-5-62 0-6 12-8 24-13 34z",
      lines:
        "M69 97a13 12 0 1 0 26 0 13 12 0 0 0-26 0M105 97a13 12 0 1 0 26 0 13 12 0 0 0-26 0M95 95q5-3 10 0M69 95l-10-3M131 95l10-3",
    },
    "bolt-001": {
      backdrop: "#cfe8ff",
      skin: "#eef3f9",
      shade: "#9fb2c8",
      hair: "#2f7de1",
      clothes: "#2b3a55",
      head: "M56 74q0-22 22-22h44q22 0 22 22v48q0 24-24 24H80q-24 0-24-24z",
      hairBehind: "M98 54V38a8 8 0 1 1 4 0v16zM46 90q0-6 6-6h96q6 0 6 6v20q0 6-6 6H52q-6 0-6-6z",
      hairInFront: "M84 52h32v6q0 6-6 6H90q-6 0-6-6z",
    },
  }),
);

export function lookOf(preset: string): Look {
  return LOOKS.get(preset) ?? ARIA;
}

interface Expression {
  brows: string;
  /** How far the middle of the mouth lies below its corners. */
  smile: number;
  /** How open the mouth is at rest, from 0 to 1. */
  open: number;
  gaze?: string;
}

const EXPRESSIONS: Record<Mood, Expression> = {
  neutral: { brows: "M74 83q8-4 16-1M110 82q8-3 16 1", smile: 7, open: 0 },
  happy: { brows: "M74 81q8-6 16-2M110 79q8-4 16 2", smile: 5, open: 0.6 },
  sad: { brows: "M74 85q9-1 16-6M110 79q7 5 16 6", smile: -7, open: 0, gaze: "translate(0 1.5)" },
  angry: { brows: "M74 80q9 2 17 7M109 87q8-5 17-7", smile: -4, open: 0 },
  surprised: { brows: "M74 79q8-8 16-3M110 76q8-5 16 3", smile: -9, open: 1 },
  thinking: { brows: "M74 84q8-1 16 0M110 79q8-6 16-1", smile: 1, open: 0, gaze: "translate(2 -2)" },
};

export function expressionOf(mood: string): Expression {
  return Object.hasOwn(EXPRESSIONS, mood) ? EXPRESSIONS[mood as Mood] : EXPRESSIONS.neutral;
}
