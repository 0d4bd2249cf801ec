import { type Avatarium, AvatariumError, type Reply } from "@avatarium/js";
import type { AvatarState, FrameEvent, Mood, SpeakOptions } from "../../../js/src/frame-protocol.ts";
import { Dialogue } from "./dialogue.ts";
import { explainToVisitor } from "./explain.ts";
import { listenOnce } from "./listener.ts";
import { Speaker } from "./speaker.ts";
import { Turn } from "./turn.ts";

export interface Character {
  id?: string;
  name: string;
  preset: string;
  greeting: string;
}

export interface Line {
  role: "user" | "assistant";
  content: string;
  finishReason?: string | null;
}

export interface Snapshot {
  state: AvatarState;
  mood: Mood;
  lines: Line[];
  /** What is in the message box. A message that fails is put back there. */
  draft: string;
  asking: boolean;
  sandbox: boolean;
  muted: boolean;
  voiceOn: boolean;
  /** What the microphone has made out so far. */
  hearing: string;
  audioBlocked: boolean;
  problem?: string;
  /** Why the last reply was not spoken, or not to its end. */
  soundProblem?: string;
  /** Why the visitor must type rather than talk. */
  voiceProblem?: string;
}

interface ChatOptions {
  sandbox?: boolean;
  /** A conversation to go on with. */
  resume?: { id: string; messages: Line[] };
  /** Words for a failure, in place of those meant for a visitor. */
  explain?(error: Error): string;
  onEvent?(event: FrameEvent): void;
  onMessage?(line: Line): void;
  onError?(error: Error): void;
}

function clamp(value: unknown, min: number, max: number): number {
  return typeof value === "number" && !Number.isNaN(value) ? Math.min(max, Math.max(min, value)) : 1;
}

/** What an avatar is saying, hearing and showing. React only draws its snapshots. */
export class ChatStore {
  private readonly speaker = new Speaker({
    changed: () => this.update(),
    event: (event) => this.options.onEvent?.({ event }),
  });
  readonly player = this.speaker.player;
  private readonly dialogue: Dialogue;
  private snapshot: Snapshot;
  private readonly watchers = new Set<() => void>();
  private turn?: Turn;
  private listening?: { stop: AbortController; recording: boolean };

  constructor(
    private readonly client: Avatarium,
    readonly character: Character,
    private readonly options: ChatOptions = {},
  ) {
    const { resume, sandbox = false } = options;
    this.dialogue = new Dialogue(client, character.id, resume?.id);
    const greeting: Line[] = character.greeting ? [{ role: "assistant", content: character.greeting }] : [];
    const flags = { asking: false, muted: false, voiceOn: false, audioBlocked: false, sandbox };
    this.snapshot = {
      state: "IDLE",
      mood: "neutral",
      lines: resume?.messages ?? greeting,
      draft: "",
      hearing: "",
      ...flags,
    };
  }

  readonly read = (): Snapshot => this.snapshot;

  readonly subscribe = (watcher: () => void): (() => void) => {
    this.watchers.add(watcher);
    return () => this.watchers.delete(watcher);
  };

  /** Every change goes through here, so the state and the microphone always follow from what is under way. */
  update(changes: Partial<Snapshot> = {}): void {
    const next = { ...this.snapshot, ...changes, audioBlocked: this.speaker.state === "blocked" };
    // The microphone is off while the avatar answers, or it would hear itself.
    const shouldListen = next.voiceOn && !this.isAnswering();
    if (shouldListen && !this.listening) void this.listen();
    if (!shouldListen) {
      this.listening?.stop.abort();
      this.listening = undefined;
    }
    const state = this.currentState();
    const changed = state !== next.state;
    this.snapshot = { ...next, state };
    for (const watcher of this.watchers) watcher();
    if (changed) this.options.onEvent?.({ event: "stateChanged", state });
  }

  async send(content: string): Promise<void> {
    const { lines: before, asking, muted } = this.snapshot;
    if (asking || !content.trim()) return;
    this.turn?.hush();
    this.speaker.silence();
    const turn = new Turn((sound) => this.speaker.say(() => sound).catch((error) => this.loseSound(error)));
    this.turn = turn;
    const asked: Line = { role: "user", content };
    const cleared = { draft: "", hearing: "", problem: undefined, soundProblem: undefined };
    this.update({ asking: true, lines: [...before, asked], ...cleared });
    this.options.onEvent?.({ event: "transcript", text: content });

    const keep = (reply: Reply): void => {
      if (turn.written) return;
      turn.markWritten();
      this.update({ asking: false, lines: [...before, asked, reply], sandbox: reply.sandbox });
      this.options.onMessage?.(asked);
      this.options.onMessage?.(reply);
    };
    try {
      const reply = await this.dialogue.ask(content, !muted, turn.signal, {
        text: (soFar) => this.update({ lines: [...before, asked, { role: "assistant", content: soFar }] }),
        audio: (url) => turn.addPiece(url),
        written: keep,
      });
      keep(reply);
      const { audioError } = reply;
      if (audioError && turn.underWay) this.loseSound(new AvatariumError(audioError));
    } catch (error) {
      if (!turn.written) this.takeBack(turn, before, content, error as Error);
      else if (turn.underWay) this.loseSound(error as Error);
    } finally {
      turn.end();
      this.update();
    }
  }

  /** Says the text itself, with no model involved. */
  speak(text: string, { mood, speed }: SpeakOptions = {}): Promise<void> {
    const { lines, asking } = this.snapshot;
    const load = async (signal: AbortSignal): Promise<ArrayBuffer> =>
      (await this.client.speech.create({ text }, { signal })).arrayBuffer();
    const saying = this.speaker.say(load, clamp(speed, 0.5, 2)).catch((error) => this.fail(error));
    this.update({
      mood: mood ?? this.snapshot.mood,
      lines: asking ? lines : [...lines, { role: "assistant", content: text }],
    });
    return saying;
  }

  /** Also calls off the speech still to come of a reply, whose text goes on. */
  stopSpeaking(): void {
    this.turn?.hush();
    this.speaker.silence();
    this.update();
  }

  setVolume(volume: number): void {
    this.player.setVolume(clamp(volume, 0, 1));
  }

  /** Stops all that is under way. The store can still be used afterwards, as Strict Mode expects. */
  halt(): void {
    this.update({ voiceOn: false });
    this.turn?.end();
    this.stopSpeaking();
    this.player.close();
  }

  private isAnswering(): boolean {
    return this.turn?.underWay || this.speaker.state !== "silent";
  }

  private currentState(): AvatarState {
    if (this.speaker.state === "playing") return "SPEAKING";
    if (this.isAnswering()) return "PROCESSING";
    if (this.listening) return this.listening.recording ? "RECORDING" : "LISTENING";
    return "IDLE";
  }

  private async listen(): Promise<void> {
    const listening = { stop: new AbortController(), recording: false };
    this.listening = listening;
    try {
      const heard = await listenOnce(listening.stop.signal, (hearing) => {
        listening.recording = true;
        this.update({ hearing });
      });
      if (this.listening !== listening) return;
      // After silence the microphone goes off, so that a forgotten tab does not listen for ever.
      if (heard) void this.send(heard);
      else this.update({ voiceOn: false, hearing: "" });
    } catch (error) {
      const { message } = error as Error;
      this.update({ voiceOn: false, hearing: "", voiceProblem: message });
      this.options.onEvent?.({ event: "error", message });
    }
  }

  /** The server keeps nothing of a failed turn, so neither does the screen. */
  private takeBack(turn: Turn, lines: Line[], content: string, error: Error): void {
    const halted = !turn.underWay;
    turn.end();
    this.speaker.silence();
    this.update({ asking: false, voiceOn: false, lines, draft: this.snapshot.draft || content });
    if (!halted) this.fail(error);
  }

  private fail(error: Error): void {
    const problem = (this.options.explain ?? explainToVisitor)(error);
    this.update({ problem });
    this.report(problem, error);
  }

  private loseSound(error: Error): void {
    const soundProblem = ["Sound is off for this reply.", this.options.explain?.(error)].join(" ").trim();
    this.update({ soundProblem });
    this.report(soundProblem, error);
  }

  private report(message: string, error: Error): void {
    this.options.onEvent?.({ event: "error", message });
    this.options.onError?.(error);
  }
}
