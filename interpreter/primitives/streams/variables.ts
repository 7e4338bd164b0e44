/** The initial values of the standard stream variables. */
import { defineVariable } from "../../runtime/variables.ts";
import { SynonymStream, TwoWayStream } from "./forwarding-streams.ts";
import { standardError, standardInput, standardOutput } from "./standard-streams.ts";

defineVariable("*standard-input*", standardInput);
defineVariable("*standard-output*", standardOutput);
defineVariable("*error-output*", standardError);
defineVariable("*trace-output*", standardOutput);

const terminal = defineVariable("*terminal-io*", new TwoWayStream(standardInput, standardOutput));
defineVariable("*query-io*", new SynonymStream(terminal));
defineVariable("*debug-io*", new SynonymStream(terminal));

// The process's own streams, whatever the standard variables are bound to.
defineVariable("*process-input*", standardInput);
defineVariable("*process-output*", standardOutput);
defineVariable("*process-error*", standardError);
