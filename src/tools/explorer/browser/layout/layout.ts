import type { DrawnEdge, DrawnNode } from "../../../inspect/portable/index.js";

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** Its point is the centre. */
export type Box = Point & Size;

export interface Label {
  readonly scope: string;
  readonly name: string;
  /** A second line. */
  readonly detail?: string;
}

export interface PlacedNode extends Box {
  readonly node: DrawnNode;
  readonly label: Label;
}

/** The way in which requirements point. */
export type Flow = "down" | "right";

export interface PlacedEdge {
  readonly edge: DrawnEdge;
  readonly flow: Flow;
  /** From one node's border to the other's. The line passes each in the direction of the flow. */
  readonly points: readonly Point[];
  readonly caption?: Point & { readonly text: string };
  /** One of its ends is a band, and no node. */
  readonly isToBand?: boolean;
}

export interface Layout extends Box {
  readonly nodes: readonly PlacedNode[];
  readonly edges: readonly PlacedEdge[];
  readonly layers: readonly (Box & { readonly name: string })[];
  /** The stripes behind the overview's levels. */
  readonly levels: readonly (Box & { readonly text: string; readonly isShaded: boolean })[];
}

/** The scale at which all of `content` shows in `frame`. */
export function fittingScale(content: Size, frame: Size): number {
  return Math.min(frame.width / content.width, frame.height / content.height);
}
