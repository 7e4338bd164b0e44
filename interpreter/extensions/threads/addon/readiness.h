// Waiting for file descriptors: by blocking, or through Node's event loop.
#pragma once
#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include <unordered_set>
#include <vector>

#include "calls.h"

namespace readiness {

static void Poll(Call call) {
  Isolate* isolate = call.GetIsolate();
  Local<Context> context = isolate->GetCurrentContext();
  Local<Array> pairs = call[0].As<Array>();
  std::vector<pollfd> requests(pairs->Length() / 2);
  for (uint32_t at = 0; at < requests.size(); at++) {
    Local<Value> descriptor, write;
    if (!pairs->Get(context, 2 * at).ToLocal(&descriptor) || !pairs->Get(context, 2 * at + 1).ToLocal(&write)) return;
    requests[at] = {Integer32(descriptor), static_cast<short>(Integer32(write) ? POLLOUT : POLLIN), 0};
  }
  bool any = poll(requests.data(), requests.size(), Integer32(call[1])) > 0;
  for (uint32_t at = 0; any && at < requests.size(); at++)
    if (pairs->Set(context, 2 * at + 1, Integer::New(isolate, requests[at].revents != 0)).IsNothing()) return;
  call.GetReturnValue().Set(any);
}

// It watches a copy of the descriptor: libuv allows each number one watcher, and aborts if it closes.
struct Watch {
  uv_poll_t handle;
  int copy;
  Isolate* isolate;
  Global<Context> context;
  Global<Function> callback;
};

using State = std::unordered_set<Watch*>;

static void Notify(uv_poll_t* handle, int, int) {
  auto* watch = static_cast<Watch*>(handle->data);
  uv_poll_stop(handle);
  Isolate* isolate = watch->isolate;
  HandleScope handles(isolate);
  Local<Context> context = watch->context.Get(isolate);
  Context::Scope inContext(context);
  (void)node::MakeCallback(isolate, context->Global(), watch->callback.Get(isolate), 0, nullptr, {0, 0}).IsEmpty();
}

static void Close(Watch* watch) {
  watch->callback.Reset();
  watch->context.Reset();
  uv_close(reinterpret_cast<uv_handle_t*>(&watch->handle), [](uv_handle_t* handle) { delete static_cast<Watch*>(handle->data); });
  close(watch->copy);
}

static void Start(Call call) {
  Isolate* isolate = call.GetIsolate();
  int copy = fcntl(Integer32(call[0]), F_DUPFD_CLOEXEC, 3);
  if (copy < 0) return;
  auto* watch = new Watch{{}, copy, isolate, {isolate, isolate->GetCurrentContext()}, {isolate, call[3].As<Function>()}};
  int flags = fcntl(copy, F_GETFL);
  int error = uv_poll_init(node::GetCurrentEventLoop(isolate), &watch->handle, copy);
  // libuv has made it non-blocking, which other processes that share it would see.
  if (!(flags & O_NONBLOCK)) fcntl(copy, F_SETFL, flags);
  if (error != 0) {
    close(copy);
    delete watch;
    return;
  }
  watch->handle.data = watch;
  uv_poll_start(&watch->handle, call[1]->IsTrue() ? UV_WRITABLE : UV_READABLE, Notify);
  if (!call[2]->IsTrue()) uv_unref(reinterpret_cast<uv_handle_t*>(&watch->handle));
  StateOf<State>(call)->insert(watch);
  ReturnHandle(call, watch);
}

static void Stop(Call call) {
  auto* watch = FromHandle<Watch>(call[0]);
  if (StateOf<State>(call)->erase(watch)) Close(watch);
}

static void CloseAll(void* argument) {
  auto* state = static_cast<State*>(argument);
  for (Watch* watch : *state) Close(watch);
  delete state;
}

static void Export(Local<Object> exports) {
  auto* state = new State;
  node::AddEnvironmentCleanupHook(Isolate::GetCurrent(), CloseAll, state);
  Define(exports, "poll", Poll);
  Define(exports, "watch", Start, state);
  Define(exports, "unwatch", Stop, state);
}

}  // namespace readiness
