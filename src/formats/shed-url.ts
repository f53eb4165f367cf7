/** Whether two URLs name one shed. As in Galaxy, the scheme and a closing slash do not matter. */
export function sameShed(left: string, right: string): boolean {
  return bare(left) === bare(right);
}

function bare(url: string): string {
  return url
    .toLowerCase()
    .replace(/^https?:\/\//, '')
    .replace(/\/+$/, '');
}
