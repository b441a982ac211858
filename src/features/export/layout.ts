import dagre from '@dagrejs/dagre';

export const BOX = { width: 184, height: 46 };
const GAP = 28;
/** Parts of the graph stand side by side up to this width, so that a large one grows downward. */
const PAGE_WIDTH = 660;
/** dagre recurses along paths and takes quadratic time on dense graphs, so a larger part is laid out in plain rows. */
const MAX_FOR_DAGRE = { boxes: 1000, edges: 2500 };

export interface Point {
  x: number;
  y: number;
}

export interface Edge {
  from: string;
  to: string;
}

export interface Layout {
  width: number;
  height: number;
  /** The centre of each box. */
  boxes: Map<string, Point>;
  edges: (Edge & { points: Point[]; across: boolean })[];
}

function componentsOf(keys: readonly string[], edges: readonly Edge[]): { keys: string[]; edges: Edge[] }[] {
  const near = new Map(keys.map((key): [string, Edge[]] => [key, []]));
  for (const edge of edges) for (const end of [edge.from, edge.to]) near.get(end)?.push(edge);
  const order = new Map(keys.map((key, index) => [key, index]));
  const seen = new Set<string>();
  return keys.flatMap((start) => {
    if (seen.has(start)) return [];
    const [part, links] = [new Set([start]), new Set<Edge>()];
    for (const key of part) {
      seen.add(key);
      for (const edge of near.get(key) ?? []) {
        links.add(edge);
        part.add(edge.from).add(edge.to);
      }
    }
    return [{ keys: [...part].sort((a, b) => (order.get(a) ?? 0) - (order.get(b) ?? 0)), edges: [...links] }];
  });
}

function layered(keys: readonly string[], edges: readonly Edge[], rankdir: 'TB' | 'LR'): Layout {
  const graph = new dagre.graphlib.Graph().setGraph({
    rankdir,
    nodesep: 16,
    ranksep: rankdir === 'TB' ? 34 : 56,
    edgesep: 6,
  });
  for (const key of keys) graph.setNode(key, { ...BOX });
  for (const { from, to } of edges) graph.setEdge(from, to, {});
  dagre.layout(graph);
  const { width = 0, height = 0 } = graph.graph();
  const across = rankdir === 'LR';
  // dagre may put the first steps last in their rank, and the cards beside the graph start with them.
  const [axis, extent] = across ? (['y', height] as const) : (['x', width] as const);
  const lean = keys.reduce((sum, key, at) => sum + (at - (keys.length - 1) / 2) * (graph.node(key)[axis] ?? 0), 0);
  const points = [
    ...keys.map((key) => graph.node(key)),
    ...edges.flatMap(({ from, to }) => graph.edge(from, to).points ?? []),
  ];
  for (const point of lean < 0 ? new Set(points) : []) point[axis] = extent - (point[axis] ?? 0);
  const side = (key: string, sign: number): Point => {
    const { x = 0, y = 0 } = graph.node(key);
    return across ? { x: x + (sign * BOX.width) / 2, y } : { x, y: y + (sign * BOX.height) / 2 };
  };
  // dagre's own ends lie anywhere on a box, and may cross its neighbours; only its way round other rows is kept.
  const route = ({ from, to }: Edge): Point[] => [
    side(from, 1),
    ...(graph.edge(from, to).points ?? []).slice(2, -2),
    side(to, -1),
  ];
  return {
    width,
    height,
    boxes: new Map(keys.map((key) => [key, { x: graph.node(key).x ?? 0, y: graph.node(key).y ?? 0 }])),
    edges: edges.map((edge) => ({ ...edge, across, points: route(edge) })),
  };
}

function inRows(keys: readonly string[], edges: readonly Edge[]): Layout {
  const [across, down] = [BOX.width + GAP, BOX.height + GAP];
  const boxes = new Map(
    keys.map((key, index) => [
      key,
      { x: (index % 4) * across + BOX.width / 2, y: Math.floor(index / 4) * down + BOX.height / 2 },
    ]),
  );
  const side = (key: string, sign: number): Point => ({
    x: boxes.get(key)?.x ?? 0,
    y: (boxes.get(key)?.y ?? 0) + (sign * BOX.height) / 2,
  });
  const lines = edges.map((edge) => ({ ...edge, across: false, points: [side(edge.from, 1), side(edge.to, -1)] }));
  return { width: 4 * across - GAP, height: Math.ceil(keys.length / 4) * down, boxes, edges: lines };
}

/** A chain reads best downward, and a wide fan sideways, where its leaves make a column. */
function layOutComponent({ keys, edges }: { keys: string[]; edges: Edge[] }): Layout {
  if (keys.length > MAX_FOR_DAGRE.boxes || edges.length > MAX_FOR_DAGRE.edges) return inRows(keys, edges);
  const down = layered(keys, edges, 'TB');
  if (down.width <= PAGE_WIDTH) return down;
  const across = layered(keys, edges, 'LR');
  return across.width < down.width ? across : down;
}

/** Parts of one shape are laid out once, by number, since a large graph is mostly repeats and dagre is slow. */
function layOutAlike({ keys, edges }: { keys: string[]; edges: Edge[] }, known: Map<string, Layout>): Layout {
  const numbers = new Map(keys.map((key, index) => [key, String(index)]));
  const shape = edges.map(({ from, to }) => ({ from: numbers.get(from) ?? '', to: numbers.get(to) ?? '' }));
  const name = JSON.stringify(shape);
  const layout = known.get(name) ?? layOutComponent({ keys: [...numbers.values()], edges: shape });
  known.set(name, layout);
  const named = (number: string): string => keys[Number(number)] ?? '';
  return {
    ...layout,
    boxes: new Map([...layout.boxes].map(([number, centre]) => [named(number), centre])),
    edges: layout.edges.map((edge) => ({ ...edge, from: named(edge.from), to: named(edge.to) })),
  };
}

/** `known` keeps the parts that have been laid out, for another drawing of much the same graph. */
export function layOut(keys: readonly string[], edges: readonly Edge[], known: Map<string, Layout>): Layout {
  const whole: Layout = { width: 0, height: 0, boxes: new Map(), edges: [] };
  let [left, top] = [0, 0];
  for (const part of componentsOf(keys, edges).map((each) => layOutAlike(each, known))) {
    if (left > 0 && left + part.width > PAGE_WIDTH) [left, top] = [0, whole.height + GAP];
    const moved = ({ x, y }: Point): Point => ({ x: Math.round(x + left), y: Math.round(y + top) });
    for (const [key, centre] of part.boxes) whole.boxes.set(key, moved(centre));
    for (const edge of part.edges) whole.edges.push({ ...edge, points: edge.points.map(moved) });
    whole.width = Math.max(whole.width, Math.ceil(left + part.width));
    whole.height = Math.max(whole.height, Math.ceil(top + part.height));
    left += part.width + GAP;
  }
  return whole;
}
