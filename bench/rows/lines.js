/** A line that compares the rates of two contestants. Ours should be `least` times the other's. */
export function rates(work, ours, other, least) {
  return { work, unit: '/s', ours: [ours, 'rate'], other: [other, 'rate'], target: least && ['≥', least] };
}
