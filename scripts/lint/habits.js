// These selectors for ESLint's `no-restricted-syntax` keep the habits that docs/architecture.md describes.

const FIELD = '/^(publishedAt|quarantineReason|review)$/';
const SQL = String.raw`/\b(published_at|quarantine_reason|review) IS (NOT )?NULL/i`;
const VALUE = `:matches(MemberExpression[property.name=${FIELD}], Identifier[name=${FIELD}])`;

export const RESTATED_VISIBILITY = {
  selector: [
    `Literal[value=${SQL}]`,
    `TemplateElement[value.raw=${SQL}]`,
    `Property[key.name=${FIELD}] > CallExpression[callee.name=/^(IsNull|Not)$/]`,
    `BinaryExpression[right.raw='null'] > ${VALUE}`,
    `UnaryExpression[operator='!'] > ${VALUE}`,
    `:matches(IfStatement, ConditionalExpression) > ${VALUE}.test`,
    `LogicalExpression[operator='&&'] > ${VALUE}`,
  ].join(', '),
  message: 'Take this condition from src/registry/access/visibility.ts.',
};

export const BUILT_REPORT = {
  selector: 'MemberExpression[property.name=/^getRaw(One|Many)$/]',
  message: 'TypeORM loads and writes entities. Write a query that returns anything else in SQL.',
};

export const QUERY_IN_CONTROLLER = {
  selector:
    'CallExpression > MemberExpression.callee[property.name=/^(transaction|query|createQueryBuilder|find(One)?By\\w*|findOne|findAndCount|existsBy)$/]',
  message: 'A controller declares a route and delegates. Move this query to a service or a function.',
};
