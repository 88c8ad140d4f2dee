import type { Box, Point, Size } from "./arrange";
import type { PageElement, PageEvent } from "./dom";

const MARGIN = 44;
const SMALLEST_SCALE = 0.02;
const LARGEST_SCALE = 3;
const LEGIBLE_SCALE = 0.45;
const READABLE_SCALE = 0.75;
/** A pointer that moves less than this, in pixels, clicks and does not drag. */
const CLICK_SLACK = 4;

/** Pans and zooms a scene inside its canvas. */
export class Viewport {
  #offset: Point = { x: 0, y: 0 };
  #scale = 1;
  #grip: { pointer: Point; offset: Point } | undefined;
  #dragged = false;

  constructor(
    private readonly canvas: PageElement,
    private readonly scene: PageElement,
    onClick: (target: PageElement) => void,
  ) {
    canvas.addEventListener("pointerdown", (event) => {
      this.#grip = { pointer: this.#pointerOf(event), offset: this.#offset };
      this.#dragged = false;
    });
    canvas.addEventListener("pointermove", (event) => this.#drag(event));
    canvas.addEventListener("click", ({ target }) => {
      if (!this.#dragged) onClick(target);
    });
    canvas.addEventListener("wheel", (event) => this.#wheel(event), { passive: false });
  }

  zoom(factor: number, around: Point = this.#middle()): void {
    const fixed = { x: (around.x - this.#offset.x) / this.#scale, y: (around.y - this.#offset.y) / this.#scale };
    this.#place(fixed, around, this.#scale * factor);
  }

  fit({ width, height }: Size, corner: Point = { x: 0, y: 0 }): void {
    const { x, y } = this.#middle();
    const scale = Math.min(1.1, (2 * x - MARGIN) / width, (2 * (y - MARGIN)) / height);
    this.#place({ x: corner.x + width / 2, y: corner.y + height / 2 }, { x, y }, scale);
  }

  /** Shows all of it if its names can then be read, and otherwise its top left corner. */
  open(size: Size): void {
    this.fit(size);
    if (this.#scale < LEGIBLE_SCALE) this.#place({ x: 0, y: 0 }, { x: MARGIN / 2, y: MARGIN }, READABLE_SCALE);
  }

  /** Shows a box with its neighbours if their names can then be read, and otherwise that box in the middle. */
  reveal(box: Box, neighbours: readonly Box[]): void {
    const all = [box, ...neighbours];
    const xs = all.flatMap(({ x, width }) => [x - width / 2, x + width / 2]);
    const ys = all.flatMap(({ y, height }) => [y - height / 2, y + height / 2]);
    const corner = { x: Math.min(...xs), y: Math.min(...ys) };
    this.fit({ width: Math.max(...xs) - corner.x, height: Math.max(...ys) - corner.y }, corner);
    if (this.#scale < LEGIBLE_SCALE) this.#place(box, this.#middle(), READABLE_SCALE);
  }

  #middle(): Point {
    const { width, height } = this.canvas.getBoundingClientRect();
    return { x: width / 2, y: height / 2 };
  }

  #pointerOf({ clientX, clientY }: PageEvent): Point {
    const { left, top } = this.canvas.getBoundingClientRect();
    return { x: clientX - left, y: clientY - top };
  }

  #wheel(event: PageEvent): void {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === 0 ? 1 : 30);
    this.zoom(Math.exp(-pixels / 500), this.#pointerOf(event));
  }

  #drag(event: PageEvent): void {
    if (event.buttons === 0) this.#grip = undefined;
    if (!this.#grip) return;
    const { pointer, offset } = this.#grip;
    const now = this.#pointerOf(event);
    const [x, y] = [now.x - pointer.x, now.y - pointer.y];
    this.#dragged ||= Math.hypot(x, y) > CLICK_SLACK;
    if (this.#dragged) this.#place({ x: 0, y: 0 }, { x: offset.x + x, y: offset.y + y }, this.#scale);
  }

  #place(inScene: Point, onCanvas: Point, wantedScale: number): void {
    const scale = Math.min(LARGEST_SCALE, Math.max(SMALLEST_SCALE, wantedScale));
    this.#scale = scale;
    this.#offset = { x: onCanvas.x - inScene.x * scale, y: onCanvas.y - inScene.y * scale };
    this.scene.setAttribute("transform", `translate(${this.#offset.x} ${this.#offset.y}) scale(${scale})`);
  }
}
