import { bytesOf, type Sound } from "./player.ts";

/** One reply on its way. Its speech can be called off at any time, without losing its text. */
export class Turn {
  private readonly request = new AbortController();
  readonly signal = this.request.signal;
  written = false;
  private hushed = false;
  private pieces?: ReadableStreamDefaultController<ArrayBuffer>;

  /** `say` is called once, when the first piece of speech has come. */
  constructor(private readonly say: (sound: Sound) => void) {}

  get underWay(): boolean {
    return !this.signal.aborted;
  }

  addPiece(dataUri: string): void {
    if (this.hushed) return;
    if (!this.pieces) {
      const start = (pieces: ReadableStreamDefaultController<ArrayBuffer>): void => {
        this.pieces = pieces;
      };
      const cancel = (): void => {
        this.pieces = undefined;
        this.hush();
      };
      this.say(new ReadableStream({ start, cancel }));
    }
    this.pieces?.enqueue(bytesOf(dataUri));
  }

  markWritten(): void {
    this.written = true;
    if (this.hushed) this.end();
  }

  /** Hanging up stops the server's speech, but would lose a reply that is still being written. */
  hush(): void {
    this.hushed = true;
    if (this.written) this.end();
  }

  /** The pieces that have come are still played. */
  end(): void {
    this.hushed = true;
    this.request.abort();
    this.pieces?.close();
    this.pieces = undefined;
  }
}
