"use client";

import { type ReactElement, useEffect, useId, useState } from "react";
import type { Mood } from "../../../js/src/frame-protocol.ts";
import { expressionOf, lookOf } from "./looks.ts";

interface Voice {
  level(): number;
}

interface FaceProps {
  preset: string;
  /** Without one, the face is decoration. */
  label?: string;
  mood?: Mood;
  /** While set, the mouth follows its loudness. */
  voice?: Voice;
  className?: string;
}

const INK = "#2a1d24";

function Mouth({ smile, rest, voice }: { smile: number; rest: number; voice?: Voice }): ReactElement {
  const [level, setLevel] = useState(0);
  useEffect(() => {
    if (!voice) return;
    let frame = requestAnimationFrame(function follow() {
      const now = voice.level();
      setLevel((before) => before + (now - before) * 0.5);
      frame = requestAnimationFrame(follow);
    });
    return () => cancelAnimationFrame(frame);
  }, [voice]);

  const open = voice ? level : rest;
  const half = 12 - open * 3;
  const lips = `M${100 - half} 123Q100 ${123 + smile - open * 3} ${100 + half} 123Q100 ${123 + smile + open * 22} ${100 - half} 123z`;
  return (
    <path
      className="avm-mouth"
      d={lips}
      fill="#6b2230"
      stroke="#6b2230"
      strokeWidth="3"
      strokeLinejoin="round"
      style={voice && { transition: "none" }}
    />
  );
}

export function Face({
  preset,
  label,
  mood = "neutral",
  voice,
  className = "avm-face",
}: FaceProps): ReactElement {
  const look = lookOf(preset);
  const { brows, smile, open, gaze } = expressionOf(mood);
  const circle = `avm${useId().replace(/\W/g, "")}`;
  return (
    <svg
      className={className}
      viewBox="0 0 200 200"
      role="img"
      aria-label={label}
      aria-hidden={!label}
      data-mood={mood}
    >
      <clipPath id={circle}>
        <circle cx="100" cy="100" r="100" />
      </clipPath>
      <g clipPath={`url(#${circle})`}>
        <rect width="200" height="200" fill={look.backdrop} />
        <path className="avm-sway" d={look.hairBehind} fill={look.hair} />
        <path d="M30 204c2-30 28-44 70-44s68 14 70 44z" fill={look.clothes} />
        <path d="M85 136h30v25c-4 15-26 15-30 0z" fill={look.shade} />
        <g className="avm-sway">
          <path d="M60 92a8 10 0 1 0 0 19zM140 92a8 10 0 1 1 0 19z" fill={look.shade} />
          <path d={look.head} fill={look.skin} />
          <path
            d="M66 114a8 5 0 1 0 16 0 8 5 0 0 0-16 0M118 114a8 5 0 1 0 16 0 8 5 0 0 0-16 0"
            fill="#ff6b7a"
            opacity="0.22"
          />
          <g className="avm-eyes">
            {[82, 118].map((x) => (
              <g key={x}>
                <ellipse cx={x} cy="97" rx="8" ry="7" fill="#fff" />
                <g className="avm-gaze" transform={gaze}>
                  <circle cx={x} cy="97" r="5" fill={INK} />
                  <circle cx={x + 1.8} cy="95" r="1.6" fill="#fff" />
                </g>
              </g>
            ))}
          </g>
          <g fill="none" strokeLinecap="round">
            <path d={brows} stroke={look.hair} strokeWidth="3.5" />
            <path d="M96 111q4 4 8 0" stroke={look.shade} strokeWidth="3" />
            <path d={look.lines} stroke={INK} strokeWidth="2" />
          </g>
          <Mouth smile={smile} rest={open} voice={voice} />
          <path d={look.hairInFront} fill={look.hair} />
        </g>
      </g>
    </svg>
  );
}
