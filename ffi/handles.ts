/**
 * The type `:object`. A Lisp object has no address, so C gets a number that stands for it, and can
 * store, compare and return that. Nobody can tell when C has forgotten one, so the object stays.
 */
import { type Integer, simpleError, T, type Value } from "../interpreter/api.ts";

/** By handle. NIL is 0, so that memory filled with zeros holds NIL. */
const objects: Value[] = [null, T];
const handles = new Map<Value, number>(objects.map((object, handle) => [object, handle]));

export const HANDLE_DECLARATIONS = `typedef struct cleat_handle *cl_object;
#define ECL_NIL ((cl_object) 0)
#define ECL_T ((cl_object) 1)
`;

export function handleOf(object: Value): number {
  let handle = handles.get(object);
  if (handle === undefined) handles.set(object, (handle = objects.push(object) - 1));
  return handle;
}

export function objectOf(handle: Integer): Value {
  if (handle < objects.length) return objects[Number(handle)];
  return simpleError("C gave #x~x as an :OBJECT, but Lisp never gave it that handle.", handle);
}
