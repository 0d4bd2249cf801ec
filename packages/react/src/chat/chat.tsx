"use client";

import { type ReactElement, useEffect, useRef, useSyncExternalStore } from "react";
import { Face } from "../face/face.tsx";
import type { AvatarState, EmbedMode } from "../protocol.ts";
import { Composer, MuteButton, TalkButton } from "./controls.tsx";
import { findRecognition, UNSUPPORTED } from "./listener.ts";
import type { ChatStore, Line } from "./store.ts";

const STATUS: Record<AvatarState, string> = {
  IDLE: "Ready",
  LISTENING: "Listening…",
  RECORDING: "Hearing you…",
  PROCESSING: "Thinking…",
  SPEAKING: "Speaking…",
};

function Transcript({ lines, name, busy }: { lines: Line[]; name: string; busy: boolean }): ReactElement {
  const log = useRef<HTMLDivElement>(null);
  const newest = lines.at(-1)?.content;
  useEffect(() => {
    if (newest) log.current?.scrollTo({ top: log.current.scrollHeight });
  }, [newest]);
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: a keyboard must be able to scroll it
    <div ref={log} className="avm-log" role="log" aria-label="Conversation" aria-busy={busy} tabIndex={0}>
      {lines.map(({ role, content }, index) => (
        // biome-ignore lint/suspicious/noArrayIndexKey: lines are only ever added at the end
        <p key={index} className="avm-line" data-role={role}>
          <span className="avm-hidden">{role === "user" ? "You" : name}: </span>
          <bdi>{content}</bdi>
        </p>
      ))}
    </div>
  );
}

/** A face, what was said, and a way to say more. Belongs inside a `Stage`. */
export function Chat({ store, mode = "chat" }: { store: ChatStore; mode?: EmbedMode }): ReactElement {
  const snapshot = useSyncExternalStore(store.subscribe, store.read, store.read);
  const { state, mood, lines, hearing, problem, voiceProblem, draft } = snapshot;
  const { name, preset } = store.character;
  const controls = { store, snapshot };
  const talking = mode === "voice" && !voiceProblem;

  useEffect(() => {
    if (mode === "voice" && !findRecognition()) store.update({ voiceProblem: UNSUPPORTED });
    return () => store.halt();
  }, [store, mode]);

  return (
    <div className="avm-chat" data-mode={mode} data-state={state}>
      <div className="avm-head">
        {snapshot.sandbox && (
          <span className="avm-badge" title="Replies are canned. No AI model is called.">
            Sandbox
          </span>
        )}
        <MuteButton {...controls} />
        <Face
          preset={preset}
          label={name}
          mood={state === "PROCESSING" && mood === "neutral" ? "thinking" : mood}
          voice={state === "SPEAKING" ? store.player : undefined}
        />
        <strong className="avm-name">{name}</strong>
        <span className="avm-status">{STATUS[state]}</span>
      </div>
      <Transcript
        lines={hearing ? [...lines, { role: "user", content: hearing }] : lines}
        name={name}
        busy={snapshot.asking}
      />
      <div className="avm-foot">
        {problem && (
          <p className="avm-problem" role="alert">
            {problem}
          </p>
        )}
        {voiceProblem && (
          <p className="avm-note" role="status">
            {voiceProblem}
          </p>
        )}
        {snapshot.audioBlocked && (
          <button type="button" className="avm-button" onClick={() => store.player.resume()}>
            Turn on sound
          </button>
        )}
        {(talking || snapshot.voiceOn) && <TalkButton {...controls} />}
        {(!talking || draft) && <Composer {...controls} />}
      </div>
    </div>
  );
}
