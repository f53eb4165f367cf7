// A real hash takes 0.4 s of CPU, and the tests make hundreds. Once this file is loaded, the sheds in this process
// hash and check passwords at the least cost. A shed in a process of its own still pays in full.
import crypto from 'node:crypto';
import { syncBuiltinESMExports } from 'node:module';

const { scrypt } = crypto;
crypto.scrypt = (password, salt, length, _cost, done) => scrypt(password, salt, length, { N: 16, r: 1, p: 1 }, done);
syncBuiltinESMExports();
