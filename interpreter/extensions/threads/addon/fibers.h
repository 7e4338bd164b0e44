// Fibers: operating-system threads that take turns in one isolate, each with a stack of its own.
#pragma once
#include <pthread.h>
#include <sys/mman.h>
#include <unistd.h>

#include <unordered_set>

#include "calls.h"

namespace fibers {

// The part of a stack that JavaScript may not use, as V8, Node and other addons need room below it.
constexpr size_t kReserve = 1 << 20;

struct Fiber {
  Isolate* isolate;
  Global<Context> context;
  Global<Function> body;
  char* stack;
  size_t size;
  pthread_t thread;
  uv_sem_t resumed, suspended;
  bool done = false;
  // Whether its Worker is being stopped: V8 tells only the thread that was running.
  bool terminated = false;
};

struct State {
  std::unordered_set<Fiber*> unfinished;
  Global<Value> sheltered;
};

static thread_local Fiber* current = nullptr;

static void HandOver(Isolate* isolate, uv_sem_t* theirs, uv_sem_t* ours) {
  isolate->Exit();
  {
    Unlocker unlocker(isolate);
    uv_sem_post(theirs);
    uv_sem_wait(ours);
  }
  isolate->Enter();
}

static void RunBody(Fiber* fiber) {
  Isolate* isolate = fiber->isolate;
  Locker locker(isolate);
  Isolate::Scope entered(isolate);
  isolate->SetStackLimit(reinterpret_cast<uintptr_t>(fiber->stack) + kReserve);
  HandleScope handles(isolate);
  Local<Context> context = fiber->context.Get(isolate);
  Context::Scope inContext(context);
  TryCatch caught(isolate);
  // Building a message for each `throw` would slow every non-local exit.
  caught.SetCaptureMessage(false);
  if (!fiber->terminated) (void)fiber->body.Get(isolate)->Call(context, Undefined(isolate), 0, nullptr).IsEmpty();
  fiber->terminated = caught.HasTerminated();
}

static void* Run(void* argument) {
  Fiber* fiber = current = static_cast<Fiber*>(argument);
  uv_sem_wait(&fiber->resumed);
  RunBody(fiber);
  fiber->isolate->DiscardThreadSpecificMetadata();
  fiber->done = true;
  uv_sem_post(&fiber->suspended);
  return nullptr;
}

static void Release(Fiber* fiber) {
  uv_sem_destroy(&fiber->resumed);
  uv_sem_destroy(&fiber->suspended);
  munmap(fiber->stack, fiber->size);
  delete fiber;
}

static void Create(Call call) {
  Isolate* isolate = call.GetIsolate();
  size_t size = (static_cast<size_t>(Integer32(call[1])) << 20) + kReserve;
  void* stack = mmap(nullptr, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANON | MAP_NORESERVE, -1, 0);
  if (stack == MAP_FAILED) return call.GetReturnValue().Set(-errno);
  mprotect(stack, getpagesize(), PROT_NONE);
#ifdef MADV_NOHUGEPAGE
  madvise(stack, size, MADV_NOHUGEPAGE);
#endif
  auto* fiber = new Fiber{isolate, {isolate, isolate->GetCurrentContext()}, {isolate, call[0].As<Function>()},
                          static_cast<char*>(stack), size};
  uv_sem_init(&fiber->resumed, 0);
  uv_sem_init(&fiber->suspended, 0);
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstack(&attributes, stack, size);
  int error = pthread_create(&fiber->thread, &attributes, Run, fiber);
  pthread_attr_destroy(&attributes);
  if (error != 0) {
    Release(fiber);
    return call.GetReturnValue().Set(-error);
  }
  StateOf<State>(call)->unfinished.insert(fiber);
  ReturnHandle(call, fiber);
}

static void Resume(Call call) {
  auto* fiber = FromHandle<Fiber>(call[0]);
  HandOver(call.GetIsolate(), &fiber->resumed, &fiber->suspended);
  call.GetReturnValue().Set(fiber->done);
  if (!fiber->done) return;
  if (fiber->terminated) call.GetIsolate()->TerminateExecution();
  StateOf<State>(call)->unfinished.erase(fiber);
  pthread_join(fiber->thread, nullptr);
  Release(fiber);
}

static void Suspend(Call call) {
  HandOver(call.GetIsolate(), &current->suspended, &current->resumed);
  if (current->terminated) call.GetIsolate()->TerminateExecution();
}

#if V8_MAJOR_VERSION == 13
// The collector visits this root once for each suspended thread, and Node 24's scavenger then corrupts
// the heap. AsyncLocalStorage keeps its state there. So it waits in an ordinary handle meanwhile.
static void Shelter(Isolate* isolate, GCType, GCCallbackFlags, void* state) {
  HandleScope handles(isolate);
  static_cast<State*>(state)->sheltered.Reset(isolate, isolate->GetContinuationPreservedEmbedderData());
  isolate->SetContinuationPreservedEmbedderData(Undefined(isolate));
}

static void Unshelter(Isolate* isolate, GCType, GCCallbackFlags, void* state) {
  HandleScope handles(isolate);
  Local<Value> value = static_cast<State*>(state)->sheltered.Get(isolate);
  // Another copy of Cleat may have sheltered it first.
  if (!value.IsEmpty() && !value->IsUndefined()) isolate->SetContinuationPreservedEmbedderData(value);
  static_cast<State*>(state)->sheltered.Reset();
}
#endif

// Node is about to discard the isolate. Each fiber leaves it, and runs no more JavaScript.
static void EndAll(void* argument) {
  auto* state = static_cast<State*>(argument);
  for (Fiber* fiber : state->unfinished) {
    fiber->terminated = true;
    while (!fiber->done) HandOver(fiber->isolate, &fiber->resumed, &fiber->suspended);
    pthread_join(fiber->thread, nullptr);
    Release(fiber);
  }
#if V8_MAJOR_VERSION == 13
  Isolate::GetCurrent()->RemoveGCPrologueCallback(Shelter, state);
  Isolate::GetCurrent()->RemoveGCEpilogueCallback(Unshelter, state);
#endif
  delete state;
}

static void StackRoom(Call call) {
  call.GetReturnValue().Set(static_cast<double>(static_cast<char*>(__builtin_frame_address(0)) - current->stack) - kReserve);
}

static void SetFlags(Call call) { V8::SetFlagsFromString(*String::Utf8Value(call.GetIsolate(), call[0])); }

static void Export(Local<Object> exports) {
  Isolate* isolate = Isolate::GetCurrent();
  auto* state = new State;
#if V8_MAJOR_VERSION == 13
  auto collections = static_cast<GCType>(kGCTypeScavenge | kGCTypeMinorMarkSweep | kGCTypeMarkSweepCompact);
  isolate->AddGCPrologueCallback(Shelter, state, collections);
  isolate->AddGCEpilogueCallback(Unshelter, state, collections);
#endif
  node::AddEnvironmentCleanupHook(isolate, EndAll, state);
  Define(exports, "createFiber", Create, state);
  Define(exports, "resume", Resume, state);
  Define(exports, "suspend", Suspend);
  Define(exports, "stackRoom", StackRoom);
  Define(exports, "setFlags", SetFlags);
}

}  // namespace fibers
