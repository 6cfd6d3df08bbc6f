/**
 * The least total cost of sending every source to a sink, when all sinks take equally many. `costs` has one row per
 * source. Sources come in one at a time, each along a shortest path that moves others on until a sink has room.
 */
export class Assignment {
  private readonly capacity: number;
  private readonly members: number[][];
  /** Dual prices: every placed source is at a sink where its cost plus the price is least. */
  private readonly prices: Float64Array;
  /** From sink a to sink b: the least extra cost of moving one of a's sources, and that source. */
  private readonly moveCost: Float64Array;
  private readonly mover: Int32Array;
  private readonly distance: Float64Array;
  private readonly previous: Int32Array;
  private readonly isSettled: Uint8Array;

  constructor(
    private readonly costs: Float64Array,
    private readonly sinks: number,
  ) {
    this.capacity = costs.length / sinks / sinks;
    this.members = Array.from({ length: sinks }, () => []);
    this.prices = new Float64Array(sinks);
    this.moveCost = new Float64Array(sinks * sinks).fill(Infinity);
    this.mover = new Int32Array(sinks * sinks);
    this.distance = new Float64Array(sinks);
    this.previous = new Int32Array(sinks);
    this.isSettled = new Uint8Array(sinks);
  }

  solve(): number {
    const { costs, sinks, members, previous } = this;
    for (let source = 0; source < this.capacity * sinks; source++) {
      let sink = this.nearestWithRoom(source);
      for (; previous[sink] >= 0; sink = previous[sink]) this.move(previous[sink], sink);
      this.place(source, sink);
    }
    return members.reduce(
      (total, held, sink) => held.reduce((sum, source) => sum + costs[source * sinks + sink], total),
      0,
    );
  }

  /** Dijkstra's search on costs that the prices make non-negative. It raises the prices so that they stay so. */
  private nearestWithRoom(source: number): number {
    const { costs, sinks, prices, moveCost, distance, previous, isSettled } = this;
    for (let sink = 0; sink < sinks; sink++) {
      distance[sink] = costs[source * sinks + sink] + prices[sink];
      previous[sink] = -1;
      isSettled[sink] = 0;
    }
    for (;;) {
      let nearest = -1;
      for (let sink = 0; sink < sinks; sink++) {
        if (!isSettled[sink] && (nearest < 0 || distance[sink] < distance[nearest])) nearest = sink;
      }
      if (this.members[nearest].length < this.capacity) {
        for (let sink = 0; sink < sinks; sink++)
          if (isSettled[sink]) prices[sink] += distance[nearest] - distance[sink];
        return nearest;
      }
      isSettled[nearest] = 1;
      for (let sink = 0; sink < sinks; sink++) {
        const through = distance[nearest] - prices[nearest] + moveCost[nearest * sinks + sink] + prices[sink];
        if (isSettled[sink] || through >= distance[sink]) continue;
        distance[sink] = through;
        previous[sink] = nearest;
      }
    }
  }

  private move(from: number, to: number): void {
    const { sinks, moveCost, mover } = this;
    const held = this.members[from];
    const source = mover[from * sinks + to];
    held.splice(held.indexOf(source), 1);
    for (let other = 0; other < sinks; other++) {
      if (mover[from * sinks + other] !== source) continue;
      moveCost[from * sinks + other] = Infinity;
      for (let i = 0; i < held.length; i++) this.offerMove(held[i], from, other);
    }
    this.place(source, to);
  }

  private place(source: number, sink: number): void {
    this.members[sink].push(source);
    for (let other = 0; other < this.sinks; other++) this.offerMove(source, sink, other);
  }

  private offerMove(source: number, from: number, to: number): void {
    const { costs, sinks, moveCost } = this;
    const extra = costs[source * sinks + to] - costs[source * sinks + from];
    if (extra >= moveCost[from * sinks + to]) return;
    moveCost[from * sinks + to] = extra;
    this.mover[from * sinks + to] = source;
  }
}
