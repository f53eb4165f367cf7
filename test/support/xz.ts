// xz 5.4 made these, since Node cannot compress in that format.
const bytes = (base64: string) => Buffer.from(base64, 'base64');

/** These hold a tar with tool.xml, whose text is "<tool/>". */
export const XZ = {
  best: bytes(
    '/Td6WFoAAATm1rRGAgAhARwAAAAQz1jM4Af/AEVdADob7NguMIz258i++p3m5KtxZ183KwotPORxY9KsMh0jv4CEEcS/i6ijdLZIyVC/qkIHTbgAg8wTrqh/TlhCyHR9iHdoAAAAAAD4vkHesQJ6hgABYYAQAAAAL+8C4bHEZ/sCAAAAAARZWg==',
  ),
  firstHalf: bytes(
    '/Td6WFoAAAFpIt42AgAhAQwAAACPmEGc4AICADddADobykATuJ2BsfZLHpD4CG4vTypK98CtrevrAKj1zMxi7gnWqEbhqNBwaigUWRm4apgt0VYFeBQAAH7ooRIAAU+DBAAAAHExf0Q+MA2LAgAAAAABWVo=',
  ),
  secondHalf: bytes(
    '/Td6WFoAAAD/EtlBAgAhARYAAAB0L+Wj4AX8ABNdADebAeJnD3ZF4ymeVXvrcpPcVgAAAAABJ/0LAAAAvvJZvqgACvwCAAAAAABZWg==',
  ),
  hugeDictionary: bytes(
    '/Td6WFoAAATm1rRGAgAhAR0AAAB1qOR04Af/AEVdADobykATuJ2BsfZLHpD4CG4vTypK98CtrevrAKj1zMxi7gnWqEbhqNBwaigUWRm4apg0mdIyNZcmCm43Nn1MeZFv8tk9AAAAAAD4vkHesQJ6hgABYYAQAAAAL+8C4bHEZ/sCAAAAAARZWg==',
  ),
  filtered: bytes(
    '/Td6WFoAAATm1rRGAgEEACEBFgANhjUf4Af/AEVdADob7NguMIz258i++p3m5KtxZ183KwotPORxY9KsMh0jv4CEEcS/i6ijdLZIyVC/qkIHTbgAg8wTrqh/TlhCyHR9iHdoAAAAAAD4vkHesQJ6hgABYYAQAAAAL+8C4bHEZ/sCAAAAAARZWg==',
  ),
};

/** This holds 1 MiB of zeros, and no tar. */
export const XZ_ZEROS = bytes(
  '/Td6WFoAAATm1rRGAgAhARYAAAB0L+Wj7///ANldAABv/f//o7f/Rz5IFXI5YVG4kijmo4YH+e7kHoLTL8U6PAFLsX7JiopNL6MN2X+m44wjEVPgWRjFdYrid/i2lH8MasDedElk4ulcU7IE2PdEDKtfDW1G6eXDdoi3llestk3haR1v+0uIEGxCy4g/XACP0E6vJiiUcR89jyThcJ6nI1/sKMuF0ZWYin4qkfIndfcZwAaYTZj92K/VkA/EJVP49ZE2MQWlsO5vwXBNRwzRkRGqrWAdus6xJxhcWYbpZlJYvul2rFnk5VsFCPnH2q38+1Iq9+SVJQAAAAAAwva6PqJwa2AAAfUBgIBAAHmXf0exxGf7AgAAAAAEWVo=',
);

/** This holds a tar's header for zeros.bin, of 8 MiB. */
export const XZ_HEADER = bytes(
  '/Td6WFoAAATm1rRGAgAhARYAAAB0L+Wj4AH/ADRdAD0ZSqu3Taicq+l4zPhWE+Zu5tQSEWXz9It5x3XHZx63j3X9OXVwDFGWH4I8ncDo7BFFsAAAzVZu1j1qfIcAAVCABAAAAO/7X/GxxGf7AgAAAAAEWVo=',
);

/** This holds a tar with paste.xml, a tool `paste` of version 4. */
export const XZ_TOOL = bytes(
  '/Td6WFoAAATm1rRGAgAhARYAAAB0L+Wj4Af/AHZdADgYSs4f8rZ+pqXB5ZvFAKyg+gVTkxG7KbhrIZ3DseNvgf1+Z4/wKLRXF3JWKuNMH+ylq/fokJF/vtLi2IJ4PARI7g63gRW0vrq2L7y05auV7ahfXjXDzC9PuCPRTcGphATN6jMGd6N1xgY073IQ74YIw8aRQaAAAAB2Bgx1lBT4SAABkgGAEAAAbl/kX7HEZ/sCAAAAAARZWg==',
);
