/** A path tells whether a file is for people or for tests, so that changing it needs no new version. */
import { posix } from 'node:path';
import { isTestData } from '../files.js';

const NOTICE =
  /^(read_?me|licen[cs]e|copying|notice|change_?log|changes|history|news|authors|contribut(ing|ors)|citation|todo)([-_.].*)?$/i;
const NOTICE_EXTENSION = /^(\.(md|markdown|rst|txt|html|cff|bib|\d+))?$/i;
const TEST = /(^|\/)(tests?|test_data)\/|[-_]tests?\.ya?ml$|\.test$|(^|\/)test_[^/]*\.py$/i;
const DOCUMENT = /\.(md|markdown|rst|pdf|png|jpe?g|gif|svg)$|(^|\/)docs?\//i;

/** Scripts mention such a file in passing, so a tool uses it only if its XML gives the whole path. */
export function isNoticeOrTest(path: string): boolean {
  return (
    isTestData(path) ||
    TEST.test(path) ||
    (NOTICE.test(posix.basename(path)) && NOTICE_EXTENSION.test(posix.extname(path)))
  );
}

/** Such a file makes no difference to a job, unless a tool names it. */
export function isDocumentOrTest(path: string): boolean {
  return (
    isNoticeOrTest(path) || DOCUMENT.test(path) || /(^|\/)\.(git|dockstore|lint|flake8|editorconfig)[^/]*$/.test(path)
  );
}
