/** The commit of each release, oldest first. */
export const RELEASES = ['7d22ca8'];
