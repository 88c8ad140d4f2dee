export interface Progress {
  show(doing: string): void;
  clear(): void;
}

/**
 * One line on a terminal that is rewritten and at last rubbed out. It shows from the first moment, because reading
 * types blocks the event loop, and no timer could bring it up after a second.
 */
export function progressOn(stream: Pick<NodeJS.WriteStream, "isTTY" | "columns" | "write">): Progress {
  const enabled = stream.isTTY && process.env.TERM !== "dumb";
  let shown = "";
  const replace = (text: string): void => {
    if (!enabled || text === shown) return;
    stream.write(`\r${text.padEnd(shown.length)}\r`);
    shown = text;
  };
  return { show: (doing) => replace(`${doing}…`.slice(0, (stream.columns || 80) - 1)), clear: () => replace("") };
}
