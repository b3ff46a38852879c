// A download serves the whole process and not one run, so it is told on a channel of the process.
import { channel } from "node:diagnostics_channel";

export interface DownloadProgress {
  model: string;
  host: string;
  folder: string;
  /** Nothing has been told of this download yet. */
  isFirst: boolean;
  receivedBytes: number;
  totalBytes: number;
}

const downloads = channel("sourcebound:download");
const STEPS = 4;

export function publishProgress(progress: DownloadProgress): void {
  downloads.publish(progress);
}

/** Says what is being fetched and then each quarter of it, a line at a time. Returns a function that stops it. */
export function describeDownloads(say: (line: string) => void): () => void {
  const megabytes = (bytes: number): string => (bytes / 1e6).toFixed(bytes < 1e7 ? 1 : 0);
  let lastStep = 0;
  function listen(message: unknown): void {
    const { model, host, folder, isFirst, receivedBytes, totalBytes } = message as DownloadProgress;
    const step = Math.floor((STEPS * receivedBytes) / totalBytes);
    if (isFirst) {
      say(`Downloading the model ${model} (${megabytes(totalBytes)} MB) from ${host}, once, into ${folder}.`);
      say("None of your text is sent. HF_HUB_OFFLINE=1 forbids the download.");
    } else if (step > lastStep) say(`  ${model}: ${megabytes(receivedBytes)} of ${megabytes(totalBytes)} MB`);
    lastStep = step;
  }
  downloads.subscribe(listen);
  return () => void downloads.unsubscribe(listen);
}
