// The calls of workloads.lisp, made straight through koffi with no checks.
import koffi from "koffi";

const CALLS = 500_000;
const library = koffi.load(null);
const abs = library.func("int abs(int)");
const ldexp = library.func("double ldexp(double, int)");
const strlen = library.func("size_t strlen(const char *)");
const memchr = library.func("void *memchr(void *, int, size_t)");
const strdup = library.func("void *strdup(const char *)");

const workloads = {
  "integer-calls"() {
    let sum = 0;
    for (let i = 0; i < CALLS; i++) sum += abs(0 - (i & 255));
    return sum;
  },
  "double-calls"() {
    let sum = 0;
    for (let i = 0; i < CALLS; i++) sum += ldexp(1.5, i & 3);
    return sum;
  },
  "string-calls"() {
    let sum = 0;
    for (let i = 0; i < CALLS; i++) sum += strlen("a short string");
    return sum;
  },
  "pointer-calls"() {
    const text = strdup("abcdefgh");
    let count = 0;
    for (let i = 0; i < CALLS; i++) if (memchr(text, 96 + (i & 15), 8) === null) count++;
    return count;
  },
};

let result;
let least = Infinity;
for (let run = 0; run < 50; run++) {
  const start = process.cpuUsage();
  result = workloads[process.argv[2]]();
  const { user, system } = process.cpuUsage(start);
  least = Math.min(least, user + system);
}
console.log(`RESULT ${result} ${least}`);
