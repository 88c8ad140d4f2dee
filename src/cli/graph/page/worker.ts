// Lays out a graph with dagre, away from the page, which can then give up on a graph that takes too long.
import { graphlib, layout } from "@dagrejs/dagre";
import { COLUMN_GAP, inColumns, pack, ROW_GAP } from "./arrange";
import type { Box, Drawing, LayoutRequest, Point } from "./arrange";

declare const self: {
  onmessage: (event: { data: LayoutRequest }) => void;
  postMessage(drawing: Drawing): void;
};

/** A drawing longer than this, in pixels, is folded if it is also a strip. */
const LONGEST_SIDE = 3000;
const NARROWEST_STRIP = 3;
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
  const routes = links.map((link) => {
    const { points } = graph.edge(`n${link.from}`, `n${link.to}`) as { points: Point[] };
    return { ...link, points };
  });
  return { boxes: boxes.map(place), routes, width, height };
}

function drawPart(part: LayoutRequest): Drawing {
  if (part.boxes.length > LARGEST_LAYERED) return inColumns(part.boxes);
  const drawing = layered(part);
  const long = Math.max(drawing.width, drawing.height);
  if (long <= LONGEST_SIDE || long < NARROWEST_STRIP * Math.min(drawing.width, drawing.height)) return drawing;
  return inColumns(drawing.boxes.sort((one, other) => one.x - other.x || one.y - other.y));
}

self.onmessage = ({ data }): void => {
  const parts = connectedParts(data);
  const loners = parts.filter(({ links }) => links.length === 0).flatMap(({ boxes }) => boxes);
  const drawings = parts.filter(({ links }) => links.length > 0).map(drawPart);
  self.postMessage(pack(loners.length > 0 ? [...drawings, inColumns(loners)] : drawings));
};
