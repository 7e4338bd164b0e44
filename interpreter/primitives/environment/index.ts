import "./time.ts";
import "./environment.ts";
