"use client";

import { type ReactElement, useEffect, useSyncExternalStore } from "react";
import type { AvatarState, EmbedMode } from "../../../js/src/frame-protocol.ts";
import { Face } from "../face/face.tsx";
import { Composer, MuteButton, TalkButton } from "./controls.tsx";
import { findRecognition, UNSUPPORTED } from "./listener.ts";
import type { ChatStore } from "./store.ts";
import { Transcript } from "./transcript.tsx";

const STATUS: Record<AvatarState, string> = {
  IDLE: "Ready",
  LISTENING: "Listening…",
  RECORDING: "Hearing you…",
  PROCESSING: "Thinking…",
  SPEAKING: "Speaking…",
};

/** A face, what was said, and a way to say more. Belongs inside a `Stage`. */
export function Chat({ store, mode = "chat" }: { store: ChatStore; mode?: EmbedMode }): ReactElement {
  const snapshot = useSyncExternalStore(store.subscribe, store.read, store.read);
  const { state, mood, lines, hearing, problem, soundProblem, voiceProblem, draft } = snapshot;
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
        {soundProblem && (
          <p className="avm-note" role="status">
            {soundProblem}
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
