import DOMPurify from 'dompurify';

// What documents need. No forms, frames, styles, SVG or ids: nothing that loads, runs or passes for part of the site.
const ALLOWED_TAGS =
  `a abbr b blockquote br caption cite code dd del details div dl dt em h1 h2 h3 h4 h5 h6 hr i img ins
  kbd li ol p pre s span strong sub summary sup table tbody td tfoot th thead tr ul`.split(/\s+/);
const ALLOWED_ATTR = ['href', 'src', 'alt', 'title', 'class', 'colspan', 'rowspan', 'start', 'open', 'width'];

DOMPurify.addHook('uponSanitizeAttribute', (_, attribute) => {
  if (attribute.attrName !== 'class') return;
  const names = attribute.attrValue.split(/\s+/);
  attribute.attrValue = names.filter((name) => /^(hljs|rst)-/.test(name)).join(' ');
});

/** The one way from HTML text to elements. They belong to a document that loads nothing, until they are inserted. */
export function sanitize(html: string): DocumentFragment {
  const content = DOMPurify.sanitize(html, {
    ALLOWED_TAGS,
    ALLOWED_ATTR,
    ALLOW_ARIA_ATTR: false,
    ALLOW_DATA_ATTR: false,
    RETURN_DOM_FRAGMENT: true,
  });
  return content ?? document.createDocumentFragment();
}
