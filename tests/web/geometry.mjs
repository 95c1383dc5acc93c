// Measures of a cloth from its flat lists of positions and triangles, independent of the engine.

const subtract = (a, b) => a.map((value, axis) => value - b[axis]);
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
const volume = (a, b, c, d) => dot(cross(subtract(b, a), subtract(c, a)), subtract(d, a));

export const triples = (list) => Array.from({ length: list.length / 3 }, (_, index) => list.slice(3 * index, 3 * index + 3));

export function centreOfMass(points, triangles) {
  let [sum, total] = [[0, 0, 0], 0];
  for (const [a, b, c] of triangles.map((triangle) => triangle.map((vertex) => points[vertex]))) {
    const area = Math.hypot(...cross(subtract(b, a), subtract(c, a)));
    sum = sum.map((value, axis) => value + (area * (a[axis] + b[axis] + c[axis])) / 3);
    total += area;
  }
  return sum.map((value) => value / total);
}

// The edges that pass through a face with which they share no vertex, once for each of their own faces.
export function crossings(points, triangles) {
  const faces = triangles.map((vertices) => {
    const corners = vertices.map((vertex) => points[vertex]);
    const [low, high] = [Math.min, Math.max].map((pick) => [0, 1, 2].map((axis) => pick(...corners.map((corner) => corner[axis]))));
    return { vertices, corners, low, high };
  });
  const piercing = (edges, { vertices, corners: [a, b, c] }) =>
    [0, 1, 2].filter((corner) => {
      const ends = [edges.vertices[corner], edges.vertices[(corner + 1) % 3]];
      const [p, q] = ends.map((vertex) => points[vertex]);
      const sides = [volume(p, q, a, b), volume(p, q, b, c), volume(p, q, c, a)];
      const isInside = sides.every((side) => side > 0) || sides.every((side) => side < 0);
      return isInside && volume(a, b, c, p) * volume(a, b, c, q) < 0 && !ends.some((vertex) => vertices.includes(vertex));
    }).length;
  faces.sort((a, b) => a.low[0] - b.low[0]);
  let count = 0;
  faces.forEach((a, index) => {
    for (let next = index + 1; next < faces.length && faces[next].low[0] <= a.high[0]; next++) {
      const b = faces[next];
      if (a.low[1] <= b.high[1] && b.low[1] <= a.high[1] && a.low[2] <= b.high[2] && b.low[2] <= a.high[2]) {
        count += piercing(a, b) + piercing(b, a);
      }
    }
  });
  return count;
}
