import type { components, paths } from './generated';

type Schemas = components['schemas'];

export type About = Schemas['About'];
export type Account = Schemas['Account'];
export type AuditRecord = Schemas['AuditRecord'];
export type Comparison = Schemas['Comparison'];
export type Concern = Schemas['Concern'];
export type Credit = Schemas['Credit'];
export type Delivery = Schemas['Delivery'];
export type DownloadsReport = Schemas['OwnerDownloads'];
export type Edit = Schemas['Edit'];
export type EditDiff = Schemas['EditDiff'];
export type Environments = Schemas['Environments'];
export type Facets = Schemas['Facets'];
export type Finding = Schemas['Finding'];
export type Found = Schemas['FoundInstallable'];
export type Group = Schemas['Group'];
export type GuideCategory = Schemas['GuideCategory'];
export type GuideDocument = Schemas['GuideDocument'];
export type Guides = Schemas['Guides'];
export type Installable = Schemas['Installable'];
export type InstallableDetail = Schemas['InstallableDetail'];
export type InstallableRef = Schemas['InstallableRef'];
export type InstallableType = Installable['type'];
export type Key = Schemas['Key'];
export type Layers = Schemas['RecordLayers'];
export type LayersChange = NonNullable<
  paths['/installables/{owner}/{name}/record']['patch']['requestBody']
>['content']['application/json'];
export type List = Schemas['ListSummary'];
export type ListDetail = Schemas['ListDetail'];
export type Mailbox = Schemas['Mailbox'];
export type PasswordReset = Schemas['PasswordReset'];
export type Me = Schemas['Me'];
export type Mirror = Schemas['Mirror'];
export type MirrorEntry = Schemas['MirrorEntry'];
export type Owner = Pick<Schemas['Owner'], 'name' | 'kind'>;
export type PendingIdentity = Schemas['PendingIdentity'];
export type Pin = Schemas['Pin'];
export type Problem = Schemas['Problem'];
export type Published = Schemas['Published'];
export type RecordSource = Schemas['RecordSource'];
export type Revision = Schemas['Revision'];
export type RevisionFile = Schemas['File'];
export type RevisionRef = Schemas['RevisionRef'];
export type RevisionSummary = Schemas['RevisionSummary'];
export type Run = Schemas['Visit'];
export type RunDetail = Schemas['VisitDetail'];
export type SearchMatch = Schemas['SearchMatch'];
export type SecondFactor = Schemas['SecondFactor'];
export type Session = Schemas['Session'];
export type SignInChanged = Schemas['SignInChanged'];
export type Source = Schemas['Source'];
export type SourceAddress = Schemas['SourceAddress'];
export type Token = Schemas['Token'];
export type Tool = Schemas['Tool'];
export type Trust = Schemas['Trust'];
export type TrustSettings = Schemas['TrustSettings'];
export type Vocabularies = Schemas['Vocabularies'];
export type Webhook = Schemas['Webhook'];

export type DownloadsQuery = NonNullable<paths['/owners/{owner}/downloads']['get']['parameters']['query']>;
export type EditQuery = NonNullable<paths['/edits']['get']['parameters']['query']>;
export type Guess = Pick<
  paths['/installables']['get']['responses'][200]['content']['application/json'],
  'similar' | 'suggestion'
>;
export type SearchQuery = NonNullable<paths['/installables']['get']['parameters']['query']>;
export type UploadFields = Omit<
  paths['/installables/{owner}/{name}/revisions']['post']['requestBody']['content']['multipart/form-data'],
  'archive' | 'signature'
>;

export interface Page<Item> {
  items: Item[];
  total: number;
}

export interface PageQuery {
  limit: number;
  offset: number;
}
