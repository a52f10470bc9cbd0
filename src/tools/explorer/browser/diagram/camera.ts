import { select } from "d3-selection";
import type { Selection } from "d3-selection";
import { zoom, zoomIdentity, zoomTransform } from "d3-zoom";
import type { D3ZoomEvent } from "d3-zoom";
import { fittingScale } from "../layout/layout.js";
import type { Box, Size } from "../layout/layout.js";

const MARGIN = 16;
const SCALES = { smallest: 0.05, smallestFit: 0.5, legible: 0.7, largestFit: 1.2, largest: 3 };

/** What is left of an element of this size for a diagram. */
export function frameIn({ width, height }: Size): Size {
  return { width: Math.max(width - 2 * MARGIN, 1), height: Math.max(height - 2 * MARGIN, 1) };
}

/** Pans and zooms `scene` within `svg`, by pointer, wheel and touch, or on request. */
export class Camera {
  readonly #svg: SVGSVGElement;
  readonly #selection: Selection<SVGSVGElement, unknown, null, undefined>;
  readonly #zoom = zoom<SVGSVGElement, unknown>().scaleExtent([SCALES.smallest, SCALES.largest]).clickDistance(4);

  constructor(svg: SVGSVGElement, scene: SVGGElement) {
    this.#svg = svg;
    this.#zoom.on("zoom", ({ transform }: D3ZoomEvent<SVGSVGElement, unknown>) => {
      scene.setAttribute("transform", transform.toString());
    });
    this.#selection = select(svg).call(this.#zoom).on("dblclick.zoom", null);
  }

  /** Shows all of `content`, however small it gets. */
  fit(content: Box): void {
    this.#look(content.x, content.y, this.#fittingScale(content));
  }

  /** Shows all of `content` if it stays legible; else the part around `subject`, or its top. */
  open(content: Box, subject: Box | undefined): void {
    const fitting = this.#fittingScale(content);
    const scale = fitting >= SCALES.smallestFit ? fitting : SCALES.legible;
    const frame = frameIn(this.#svg.getBoundingClientRect());
    const towards = (wanted: number, middle: number, hidden: number): number =>
      hidden <= 0 ? middle : Math.min(Math.max(wanted, middle - hidden / 2), middle + hidden / 2);
    const x = towards(subject?.x ?? content.x, content.x, content.width - frame.width / scale);
    const y = towards(subject?.y ?? -Infinity, content.y, content.height - frame.height / scale);
    this.#look(x, y, scale);
  }

  /** Moves only if `box` is out of sight. */
  reveal(box: Box): void {
    const { width, height } = this.#svg.getBoundingClientRect();
    const transform = zoomTransform(this.#svg);
    const [left, top] = transform.apply([box.x - box.width / 2, box.y - box.height / 2]);
    const [right, bottom] = transform.apply([box.x + box.width / 2, box.y + box.height / 2]);
    if (left < 0 || top < 0 || right > width || bottom > height) this.#look(box.x, box.y, transform.k);
  }

  zoomBy(factor: number): void {
    this.#zoom.scaleBy(this.#selection, factor);
  }

  #fittingScale(content: Size): number {
    return Math.min(fittingScale(content, frameIn(this.#svg.getBoundingClientRect())), SCALES.largestFit);
  }

  #look(x: number, y: number, scale: number): void {
    const { width, height } = this.#svg.getBoundingClientRect();
    const transform = zoomIdentity.translate(width / 2, height / 2).scale(scale);
    this.#zoom.transform(this.#selection, transform.translate(-x, -y));
  }
}
