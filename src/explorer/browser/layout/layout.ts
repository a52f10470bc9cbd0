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

export interface PlacedEdge {
  readonly edge: DrawnEdge;
  /** The control points of a spline, from one node's border to the other's. */
  readonly points: readonly Point[];
  readonly caption?: Point & { readonly text: string };
}

export interface Layout extends Size {
  readonly nodes: readonly PlacedNode[];
  readonly edges: readonly PlacedEdge[];
  readonly layers: readonly (Box & { readonly name: string })[];
  /** The stripes behind the overview's levels. */
  readonly levels: readonly (Box & { readonly level: number })[];
}

/** The scale at which all of `content` shows in `frame`. */
export function fittingScale(content: Size, frame: Size): number {
  return Math.min(frame.width / content.width, frame.height / content.height);
}
