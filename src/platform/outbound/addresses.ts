/** These functions decide which addresses the shed may fetch from. */
import { BlockList, isIP } from 'node:net';

export interface Destination {
  /** The host is the URL's, in lower case and without the brackets of an IPv6 address. */
  host: string;
  port: number;
  /** The address is what the host resolved to. */
  address: string;
}

const NOT_PUBLIC_V4 = subnets(
  ...['0.0.0.0/8', '10.0.0.0/8', '100.64.0.0/10', '127.0.0.0/8', '169.254.0.0/16', '172.16.0.0/12', '192.0.0.0/24'],
  ...['192.0.2.0/24', '192.88.99.0/24', '192.168.0.0/16', '198.18.0.0/15', '198.51.100.0/24', '203.0.113.0/24'],
  '224.0.0.0/3',
);
// Every IPv6 address outside this range is local, or is IPv4 in disguise.
const GLOBAL_V6 = subnets('2000::/3');
// These ranges are tunnels to IPv4, or are reserved for documentation.
const NOT_PUBLIC_V6 = subnets('2001::/23', '2001:db8::/32', '2002::/16', '3fff::/20');

/** Reports whether a destination is public, or is let through by `allowed`, the entries of SHED_FETCH_ALLOW. */
export function mayFetch(destination: Destination, allowed: readonly string[]): boolean {
  return isPublic(destination.address) || allowed.some((entry) => readAllowed(entry)?.(destination));
}

/** Returns the test that an entry of SHED_FETCH_ALLOW stands for, or undefined if the entry is malformed. */
export function readAllowed(entry: string): ((destination: Destination) => boolean) | undefined {
  const [, network = '', bits] = /^([^/]+)(?:\/(\d{1,3}))?$/.exec(entry) ?? [];
  if (isIP(network)) {
    const width = isIP(network) === 4 ? 32 : 128;
    if (Number(bits ?? width) > width) return undefined;
    const range = subnets(`${network}/${bits ?? width}`);
    return ({ address }) => range.check(address, familyOf(address));
  }
  const [, inBrackets, plain, port] = /^(?:\[([\da-f:.]+)\]|([\w.-]+))(?::(\d{1,5}))?$/.exec(entry) ?? [];
  const name = inBrackets ?? plain;
  if (name === undefined) return undefined;
  return (to) => [to.host, to.address].includes(name) && Number(port ?? to.port) === to.port;
}

/** Does the same for SHED_FETCH_NO_PROXY, where a name also stands for the names below it, as it does in `no_proxy`. */
export function readException(entry: string): ((destination: Destination) => boolean) | undefined {
  const plain = entry.replace(/^\*?\./, '');
  const [domain = ''] = plain.split(':');
  const matches = readAllowed(plain);
  return matches && ((to) => matches(to.host.endsWith(`.${domain}`) ? { ...to, host: domain } : to));
}

/** Reports whether a name can only be that of a private host, whoever looks it up. */
export function isLocalName(host: string): boolean {
  return /^[^.]*$|\.(localhost|localdomain|local|internal|lan|home\.arpa)$/.test(host.replace(/\.+$/, ''));
}

export function bareHost(url: URL): string {
  return url.hostname.replace(/^\[|\]$/g, '');
}

export function portOf(url: URL): number {
  return Number(url.port || (url.protocol === 'https:' ? 443 : 80));
}

function isPublic(address: string): boolean {
  if (isIP(address) === 4) return !NOT_PUBLIC_V4.check(address);
  return GLOBAL_V6.check(address, 'ipv6') && !NOT_PUBLIC_V6.check(address, 'ipv6');
}

function subnets(...ranges: string[]): BlockList {
  const list = new BlockList();
  for (const [network = '', bits] of ranges.map((range) => range.split('/'))) {
    list.addSubnet(network, Number(bits), familyOf(network));
  }
  return list;
}

function familyOf(address: string): 'ipv4' | 'ipv6' {
  return isIP(address) === 4 ? 'ipv4' : 'ipv6';
}
