// The addon behind threads and sockets. interpreter/runtime/native.ts describes what it exports.
// Its parts are headers, so that V8's own headers are compiled once.
#include <dlfcn.h>

#include "fibers.h"
#include "readiness.h"
#include "sockets.h"
#include "ticks.h"

// Node unloads an addon with the Worker that loaded it, and the ticker's thread outlives that.
static void StayLoaded() {
  Dl_info self;
  if (dladdr(reinterpret_cast<void*>(StayLoaded), &self)) dlopen(self.dli_fname, RTLD_NOW | RTLD_NODELETE);
}

static void ExitAtOnce(Call call) {
  if (call[1]->IsTrue()) fcntl(0, F_SETFL, fcntl(0, F_GETFL) & ~O_NONBLOCK);
  _exit(Integer32(call[0]));
}

NODE_MODULE_INIT() {
  StayLoaded();
  Define(exports, "exitAtOnce", ExitAtOnce);
  fibers::Export(exports);
  readiness::Export(exports);
  sockets::Export(exports);
  ticks::Export(exports);
}
