/** Everything that generated code may name, other than its constants and JavaScript's globals. */
import { elementKinds, LispArray } from "../../objects/array.ts";
import { bareDouble, bareSingle, boxedDouble, boxedSingle } from "../../objects/bare-floats.ts";
import { Character, character } from "../../objects/character.ts";
import { arrayToList, Cons } from "../../objects/cons.ts";
import { eql } from "../../objects/eql.ts";
import { Instance, Structure } from "../../objects/instance.ts";
import { BoxedNumber, Complex, DoubleFloat, Ratio, SingleFloat } from "../../objects/number.ts";
import { LispString } from "../../objects/string.ts";
import { emptyFunctionCell, LispSymbol, T } from "../../objects/symbol.ts";
import * as words from "../../objects/words.ts";
import { makeSimpleVector } from "../../primitives/arrays/creation.ts";
import { hypotenuse } from "../../primitives/numbers/operators.ts";
import { toDouble, toSingle } from "../../primitives/numbers/index.ts";
import { argumentCountError, checkKeywordArguments } from "../../runtime/arguments.ts";
import { bindSpecial, specials, unbindTo } from "../../runtime/bindings.ts";
import {
  arrayOf,
  bindDynamically,
  listOfValues,
  spreadArguments,
} from "../../runtime/dynamic-calls.ts";
import {
  matrixElement,
  storeMatrixElement,
  storeVectorElement,
  vectorElement,
} from "../../runtime/elements.ts";
import { typeError } from "../../runtime/errors.ts";
import {
  blockExit,
  catchExit,
  enterCatch,
  ExitPoint,
  finishExit,
  tagbodyExit,
  Unwind,
  unwinding,
} from "../../runtime/exits.ts";
import { functionOf, toFunction } from "../../runtime/functions.ts";
import { signalHostException } from "../../runtime/guard.ts";
import { interruptFlag, pollInterrupts, serviceInterrupt } from "../../runtime/interrupts.ts";
import {
  collectValues,
  extraValues,
  registers,
  restoreValues,
  saveValues,
} from "../../runtime/values.ts";
import { invitation } from "../../runtime/invitation.ts";
import { floorQuotient, isSafe, multiplyModulo } from "../../runtime/modular.ts";
import { symbolValue, valueIfBound } from "../../runtime/variables.ts";

let table: Map<string, unknown> | undefined;

/** Made on first use, when every module of the kernel has run. */
export function supportTable(): Map<string, unknown> {
  return (table ??= new Map(
    Object.entries({
      ...{ BoxedNumber, Character, Complex, Cons, DoubleFloat, Instance, LispArray, LispString },
      ...{ LispSymbol, Ratio, SingleFloat, Structure, T, character, elementKinds, eql },
      ...{ argumentCountError, arrayOf, arrayToList, checkKeywordArguments, spreadArguments },
      ...{ emptyFunctionCell, functionOf, toFunction },
      ...{ collectValues, extraValues, registers, restoreValues, saveValues },
      ...{ bindDynamically, bindSpecial, specials, unbindTo, symbolValue, valueIfBound },
      ...{
        ExitPoint,
        Unwind,
        blockExit,
        catchExit,
        enterCatch,
        finishExit,
        invitation,
        tagbodyExit,
        unwinding,
      },
      ...{ interruptFlag, pollInterrupts, serviceInterrupt, signalHostException, typeError },
      ...{ matrixElement, storeMatrixElement, storeVectorElement, vectorElement },
      ...{ bareDouble, bareSingle, boxedDouble, boxedSingle, toDouble, toSingle },
      ...{ floorQuotient, isSafe, multiplyModulo },
      ...{ ...words, hypotenuse, listOfValues, makeSimpleVector },
    }),
  ));
}

let pattern: RegExp | undefined;

export function supportNamesIn(code: string): string[] {
  pattern ??= new RegExp(`\\b(?:${[...supportTable().keys()].join("|")})\\b`, "g");
  return [...new Set(code.match(pattern))];
}
