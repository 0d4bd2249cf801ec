import type { Avatarium } from "@avatarium/js";
import type { AvatarState, FrameEvent, Mood, SpeakOptions } from "../protocol.ts";
import { Dialogue } from "./dialogue.ts";
import { explainToVisitor } from "./explain.ts";
import { listenOnce } from "./listener.ts";
import { bytesOf, Player } from "./player.ts";

export interface Character {
  id?: string;
  name: string;
  preset: string;
  greeting: string;
}

export interface Line {
  role: "user" | "assistant";
  content: string;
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
  /** Why the visitor must type rather than talk. */
  voiceProblem?: string;
}

interface ChatOptions {
  sandbox?: boolean;
  /** A conversation to go on with. */
  resume?: { id: string; messages: Line[] };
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
  readonly player = new Player();
  readonly dialogue: Dialogue;
  private snapshot: Snapshot;
  private readonly watchers = new Set<() => void>();
  private request?: AbortController;
  private speech?: { stop: AbortController; playing: boolean };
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
    const next = { ...this.snapshot, ...changes };
    // The microphone is off while the avatar answers, or it would hear itself.
    const shouldListen = next.voiceOn && !next.asking && !this.speech;
    if (shouldListen && !this.listening) void this.listen();
    if (!shouldListen) {
      this.listening?.stop.abort();
      this.listening = undefined;
    }
    const state = this.stateOf(next);
    const changed = state !== next.state;
    this.snapshot = { ...next, state };
    for (const watcher of this.watchers) watcher();
    if (changed) this.options.onEvent?.({ event: "stateChanged", state });
  }

  async send(content: string): Promise<void> {
    const { lines: before, asking, muted } = this.snapshot;
    if (asking || !content.trim()) return;
    const request = new AbortController();
    this.request = request;
    const asked: Line = { role: "user", content };
    const withReply = (reply: string): Line[] => [...before, asked, { role: "assistant", content: reply }];
    this.update({ asking: true, lines: [...before, asked], draft: "", hearing: "", problem: undefined });
    this.stopSpeaking();
    this.options.onEvent?.({ event: "transcript", text: content });

    const reply = await this.dialogue
      .ask(content, !muted, request.signal, (soFar) => this.update({ lines: withReply(soFar) }))
      .catch((error) => {
        // The server keeps nothing of a failed turn, so neither does the screen.
        this.update({ asking: false, voiceOn: false, lines: before, draft: this.snapshot.draft || content });
        if (!request.signal.aborted) this.fail(error);
      });
    if (!reply) return;
    const { audioUrl } = reply;
    if (audioUrl && !this.snapshot.muted) void this.say(async () => bytesOf(audioUrl));
    this.update({ asking: false, lines: withReply(reply.content), sandbox: reply.sandbox });
    this.options.onMessage?.(asked);
    this.options.onMessage?.(reply);
  }

  /** Says the text itself, with no model involved. */
  speak(text: string, { mood, speed }: SpeakOptions = {}): Promise<void> {
    const { lines, asking } = this.snapshot;
    const load = async (signal: AbortSignal): Promise<ArrayBuffer> =>
      (await this.client.speech.create({ text }, { signal })).arrayBuffer();
    const saying = this.say(load, speed);
    this.update({
      mood: mood ?? this.snapshot.mood,
      lines: asking ? lines : [...lines, { role: "assistant", content: text }],
    });
    return saying;
  }

  stopSpeaking(): void {
    this.silence();
    this.update({ audioBlocked: false });
  }

  setVolume(volume: number): void {
    this.player.setVolume(clamp(volume, 0, 1));
  }

  /** Stops all that is under way. The store can still be used afterwards, as Strict Mode expects. */
  halt(): void {
    this.request?.abort();
    this.update({ voiceOn: false });
    this.stopSpeaking();
    this.player.close();
  }

  private stateOf({ asking }: Snapshot): AvatarState {
    if (this.speech?.playing) return "SPEAKING";
    if (asking || this.speech) return "PROCESSING";
    if (this.listening) return this.listening.recording ? "RECORDING" : "LISTENING";
    return "IDLE";
  }

  private silence(): void {
    const { speech } = this;
    this.speech = undefined;
    speech?.stop.abort();
    if (speech?.playing) this.options.onEvent?.({ event: "speakEnd" });
  }

  private async say(load: (signal: AbortSignal) => Promise<ArrayBuffer>, speed?: number): Promise<void> {
    this.silence();
    const speech = { stop: new AbortController(), playing: false };
    this.speech = speech;
    const { signal } = speech.stop;
    try {
      await this.player.play(await load(signal), clamp(speed, 0.5, 2), signal, {
        blocked: () => this.update({ audioBlocked: true }),
        started: () => {
          speech.playing = true;
          this.update({ audioBlocked: false });
          this.options.onEvent?.({ event: "speakStart" });
        },
      });
    } catch (error) {
      if (!signal.aborted) this.fail(error as Error);
    }
    if (this.speech === speech) this.stopSpeaking();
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

  private fail(error: Error): void {
    const message = (this.options.explain ?? explainToVisitor)(error);
    this.update({ problem: message });
    this.options.onEvent?.({ event: "error", message });
    this.options.onError?.(error);
  }
}
