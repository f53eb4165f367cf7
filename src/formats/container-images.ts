export interface ImageReference {
  /** Missing for Docker's default registry. */
  host?: string;
  repository: string;
  tag?: string;
  sha256?: string;
}

const REFERENCE =
  /^(?:[a-z]+:\/\/)?(?:([\w-]+(?:\.[\w-]+)+(?::\d+)?|[\w-]+:\d+)\/)?(\w[\w.-]*(?:\/\w[\w.-]*)*)(?::([\w.-]+))?(?:@sha256:([0-9a-f]{64}))?$/;
const MAX_LENGTH = 500;

/** The parts of a tool's <container>, such as `host.example/lab/tool:1.0`. Nothing for a path or other text. */
export function parseImage(image: string): ImageReference | undefined {
  const [, host, repository, tag, sha256] = (image.length <= MAX_LENGTH && REFERENCE.exec(image)) || [];
  return repository === undefined ? undefined : { host, repository, tag, sha256 };
}
