import { inColumns, type Drawing, type LayoutRequest } from "./arrange";
import { byId } from "./dom";

declare class Worker {
  constructor(url: string);
  onmessage: (event: { data: Drawing }) => void;
  onerror: (event: { preventDefault(): void }) => void;
  postMessage(request: LayoutRequest): void;
  terminate(): void;
}

const PATIENCE_MS = 10_000;

const workerUrl = URL.createObjectURL(new Blob([byId("code").textContent], { type: "text/javascript" }));

/** Where the layout fails or takes too long, the boxes stand in plain columns. */
export function layOut(request: LayoutRequest): Promise<Drawing> {
  return new Promise((resolve) => {
    const worker = new Worker(workerUrl);
    const timer = setTimeout(finish, PATIENCE_MS);
    function finish(drawing: Drawing = inColumns(request.boxes)): void {
      clearTimeout(timer);
      worker.terminate();
      resolve(drawing);
    }
    worker.onmessage = ({ data }) => finish(data);
    worker.onerror = (event) => {
      event.preventDefault();
      finish();
    };
    worker.postMessage(request);
  });
}
