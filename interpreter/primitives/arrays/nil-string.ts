import type { Character } from "../../objects/character.ts";
import { LispString } from "../../objects/string.ts";
import { typeError } from "../../runtime/errors.ts";

/**
 * A simple vector of element type NIL. That is a subtype of CHARACTER, so the standard makes this a
 * simple string. Nothing can be stored in it, so its elements stay as uninitialized ones are.
 */
export class NilString extends LispString {
  constructor(characters: Character[]) {
    super(undefined, characters, characters.length);
  }

  override get holdsNothing(): boolean {
    return true;
  }

  override set(_index: number, value: Character): Character {
    return typeError(value, null);
  }
}
