/** TYPEP of an instance against the name of a class, answered once for each layout. */
import type { Instance } from "../../objects/instance.ts";
import type { LispSymbol } from "../../objects/symbol.ts";

const UNKNOWN = 0;
const MEMBER = 1;
const OUTSIDER = 2;

const tests = new WeakMap<LispSymbol, ClassTest>();
const filledTests = new Set<ClassTest>();

export class ClassTest {
  /** By layout id. */
  private readonly answers: number[] = [];

  static for(name: LispSymbol): ClassTest {
    let test = tests.get(name);
    if (test === undefined) tests.set(name, (test = new ClassTest()));
    return test;
  }

  /** `decide` gives the answer if it is not known yet. */
  accepts(instance: Instance, decide: (instance: Instance) => boolean): boolean {
    const answer = this.answers[instance.layout.id];
    return answer > UNKNOWN ? answer === MEMBER : this.learn(instance, decide(instance));
  }

  private learn({ layout }: Instance, member: boolean): boolean {
    while (this.answers.length <= layout.id) this.answers.push(UNKNOWN);
    this.answers[layout.id] = member ? MEMBER : OUTSIDER;
    filledTests.add(this);
    return member;
  }

  static forgetAll(): void {
    for (const test of filledTests) test.answers.fill(UNKNOWN);
    filledTests.clear();
  }
}
