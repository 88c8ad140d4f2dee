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
export const COLUMN_GAP = 56;
const SHEET_GAP = 48;
const LOWEST_SHEET = 600;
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

/** Stacks drawings in columns: the tallest first, and each in the first column that has room for it. */
export function pack(drawings: readonly Drawing[]): Drawing {
  const sorted = [...drawings].sort((one, other) => other.height - one.height);
  const evenHeight = Math.sqrt(totalArea(drawings, SHEET_GAP, SHEET_GAP) / ASPECT);
  const room = Math.max(sorted[0]?.height ?? 0, evenHeight, LOWEST_SHEET);
  const columns: { members: Drawing[]; filled: number }[] = [];
  for (const drawing of sorted) {
    let column = columns.find(({ filled }) => filled + drawing.height <= room);
    if (!column) columns.push((column = { members: [], filled: 0 }));
    column.members.push(drawing);
    column.filled += drawing.height + SHEET_GAP;
  }
  const boxes: Box[] = [];
  const routes: Route[] = [];
  let [left, height] = [0, 0];
  for (const { members, filled } of columns) {
    let top = 0;
    const moved = <Moved extends Point>(point: Moved): Moved => ({ ...point, x: point.x + left, y: point.y + top });
    for (const drawing of members) {
      for (const box of drawing.boxes) boxes.push(moved(box));
      for (const route of drawing.routes) routes.push({ ...route, points: route.points.map(moved) });
      top += drawing.height + SHEET_GAP;
    }
    left += widest(members) + SHEET_GAP;
    height = Math.max(height, filled - SHEET_GAP);
  }
  return { boxes, routes, width: Math.max(0, left - SHEET_GAP), height };
}
