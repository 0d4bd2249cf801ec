import { readFileSync } from "node:fs";
import { parentPort, workerData } from "node:worker_threads";
// Not node:wasi, which on Node 20 leaks file descriptors and can abort the whole process.
import { File, OpenFile, PreopenDirectory, WASI } from "@bjorn3/browser_wasi_shim";

export interface FliteJob {
  text: string;
  voice: string;
}

const flite = new WebAssembly.Module(readFileSync(workerData.wasmPath));

/** Flite is a command-line program: it reads and writes files, and each run needs a new instance. */
function synthesize({ text, voice }: FliteJob): Uint8Array {
  const output = new File([]);
  const files = new Map([
    ["in.txt", new File(Buffer.from(`${text}\n`))],
    ["out.wav", output],
  ]);
  const standardStreams = [0, 1, 2].map(() => new OpenFile(new File([])));
  const wasi = new WASI(
    ["flite", "-voice", voice, "-f", "/io/in.txt", "-o", "/io/out.wav"],
    [],
    [...standardStreams, new PreopenDirectory("/io", files)],
    { debug: false },
  );
  const instance = new WebAssembly.Instance(flite, { wasi_snapshot_preview1: wasi.wasiImport });
  const exitCode = wasi.start(instance as unknown as Parameters<WASI["start"]>[0]);
  if (exitCode) throw new Error(`Flite exited with ${exitCode}`);
  return output.data;
}

parentPort?.on("message", (job: FliteJob) => parentPort?.postMessage(synthesize(job)));
