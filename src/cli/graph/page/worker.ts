// Lays out a graph with dagre, away from the page, which can then give up on a graph that takes too long.
import { graphlib, layout } from "@dagrejs/dagre";
import { COLUMN_GAP, inColumns, pack, ROW_GAP } from "./arrange";
import type { Box, Drawing, LayoutRequest, Point } from "./arrange";

declare const self: {
  onmessage: (event: { data: LayoutRequest }) => void;
  postMessage(drawing: Drawing): void;
};

/** A drawing longer than this, in pixels, is mostly arrows. Its boxes are folded into columns, layer after layer. */
const LONGEST_SIDE = 3000;
const LARGEST_LAYERED = 1000;

function connectedParts({ boxes, links }: LayoutRequest): LayoutRequest[] {
  const neighbours = new Map(boxes.map(({ id }): [number, number[]] => [id, []]));
  for (const { from, to } of links) {
    neighbours.get(from)!.push(to);
    neighbours.get(to)!.push(from);
  }
  const partOf = new Map<number, LayoutRequest>();
  for (const box of boxes) {
    if (!partOf.has(box.id)) {
      const part: LayoutRequest = { boxes: [], links: [] };
      const reached = new Set([box.id]);
      for (const id of reached) {
        partOf.set(id, part);
        for (const neighbour of neighbours.get(id)!) reached.add(neighbour);
      }
    }
    partOf.get(box.id)!.boxes.push(box);
  }
  for (const link of links) partOf.get(link.from)!.links.push(link);
  return [...new Set(partOf.values())];
}

/** A route runs level through each layer and bends only in the gaps between, so that it cuts no box. */
function acrossLayers(centres: readonly Point[], layerWidths: ReadonlyMap<number, number>): Point[] {
  const direction = Math.sign(centres.at(-1)!.x - centres[0]!.x);
  const points = centres.flatMap(({ x, y }) => {
    const width = layerWidths.get(x);
    return width === undefined ? [] : [-direction, direction].map((side) => ({ x: x + (side * width) / 2, y }));
  });
  return points.slice(1, -1);
}

function layered({ boxes, links }: LayoutRequest): Drawing {
  const graph = new graphlib.Graph();
  // The default ranker did not finish on some graphs of 300 beans.
  graph.setGraph({ rankdir: "LR", ranker: "tight-tree", nodesep: ROW_GAP, edgesep: 8, ranksep: COLUMN_GAP });
  for (const { id, width, height } of boxes) graph.setNode(`n${id}`, { width, height });
  for (const { from, to } of links) graph.setEdge(`n${from}`, `n${to}`, {});
  layout(graph);
  const { width, height } = graph.graph() as Drawing;
  const place = (box: Box): Box => {
    const { x, y } = graph.node(`n${box.id}`) as Point;
    return { ...box, x, y };
  };
  const placed = boxes.map(place);
  const layerWidths = new Map<number, number>();
  for (const box of placed) layerWidths.set(box.x, Math.max(box.width, layerWidths.get(box.x) ?? 0));
  const routes = links.map((link) => {
    const { points } = graph.edge(`n${link.from}`, `n${link.to}`) as { points: Point[] };
    const ends = [link.from, link.to].map((id) => graph.node(`n${id}`) as Point);
    return { ...link, points: acrossLayers([ends[0]!, ...points.slice(1, -1), ends[1]!], layerWidths) };
  });
  return { boxes: placed, routes, width, height };
}

function drawPart(part: LayoutRequest): Drawing {
  if (part.boxes.length > LARGEST_LAYERED) return inColumns(part.boxes);
  const drawing = layered(part);
  if (Math.max(drawing.width, drawing.height) <= LONGEST_SIDE) return drawing;
  return inColumns(drawing.boxes.sort((one, other) => one.x - other.x || one.y - other.y));
}

self.onmessage = ({ data }): void => {
  const parts = connectedParts(data);
  const loners = parts.filter(({ links }) => links.length === 0).flatMap(({ boxes }) => boxes);
  const drawings = parts.filter(({ links }) => links.length > 0).map(drawPart);
  self.postMessage(pack(loners.length > 0 ? [...drawings, inColumns(loners)] : drawings));
};
