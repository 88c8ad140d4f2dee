// The geometry around the layout library: folding a drawing that is too long, and packing several onto one sheet.

export interface Point {
  x: number;
  y: number;
}

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** Its point is its centre. */
export interface Box extends Point, Size {
  readonly id: number;
}

export interface Link {
  readonly from: number;
  readonly to: number;
}

export interface Route extends Link {
  readonly points: Point[];
}

export interface Drawing extends Size {
  readonly boxes: Box[];
  /** A link with no route is drawn straight from box to box. */
  readonly routes: Route[];
}

export interface LayoutRequest {
  readonly boxes: Box[];
  readonly links: Link[];
}

export const ROW_GAP = 12;
export const COLUMN_GAP = 48;
const SHEET_GAP = 32;
/** Width to height, about that of the canvas. */
const ASPECT = 1.3;

const widest = (sizes: readonly Size[]): number => sizes.reduce((most, { width }) => Math.max(most, width), 0);
const totalArea = (sizes: readonly Size[], gapX: number, gapY: number): number =>
  sizes.reduce((sum, { width, height }) => sum + (width + gapX) * (height + gapY), 0);

/** Fills columns of one height with the boxes, in their order. */
export function inColumns(boxes: readonly Box[]): Drawing {
  const gap = COLUMN_GAP / 2;
  const rowHeight = (boxes[0]?.height ?? 0) + ROW_GAP;
  const rows = Math.ceil(Math.sqrt(totalArea(boxes, gap, ROW_GAP) / ASPECT) / rowHeight) || 1;
  const placed: Box[] = [];
  let left = 0;
  for (let start = 0; start < boxes.length; start += rows) {
    const column = boxes.slice(start, start + rows);
    column.forEach((box, row) => placed.push({ ...box, x: left + box.width / 2, y: (row + 0.5) * rowHeight }));
    left += widest(column) + gap;
  }
  return { boxes: placed, routes: [], width: Math.max(0, left - gap), height: rows * rowHeight };
}

/** Puts drawings side by side on shelves, the tallest first. */
export function pack(drawings: readonly Drawing[]): Drawing {
  const sheetWidth = Math.max(widest(drawings), Math.sqrt(totalArea(drawings, SHEET_GAP, SHEET_GAP) * ASPECT));
  const boxes: Box[] = [];
  const routes: Route[] = [];
  let [left, top, width, height] = [0, 0, 0, 0];
  const moved = <Moved extends Point>(point: Moved): Moved => ({ ...point, x: point.x + left, y: point.y + top });
  for (const drawing of [...drawings].sort((one, other) => other.height - one.height)) {
    // A little overhang is better than a shelf that stays half empty.
    if (left > 0 && left + drawing.width / 2 > sheetWidth) [left, top] = [0, height + SHEET_GAP];
    for (const box of drawing.boxes) boxes.push(moved(box));
    for (const route of drawing.routes) routes.push({ ...route, points: route.points.map(moved) });
    width = Math.max(width, left + drawing.width);
    height = Math.max(height, top + drawing.height);
    left += drawing.width + SHEET_GAP;
  }
  return { boxes, routes, width, height };
}
