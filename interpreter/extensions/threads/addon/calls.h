// Arguments and results. The callers are Cleat's own, and are trusted to pass the right types.
#pragma once
#include <node.h>
#include <uv.h>

using namespace v8;
using Call = const FunctionCallbackInfo<Value>&;

inline int Integer32(Local<Value> value) { return static_cast<int>(value.As<Number>()->Value()); }

template <typename Item>
Item* Contents(Local<Value> array) {
  auto view = array.As<ArrayBufferView>();
  return reinterpret_cast<Item*>(static_cast<char*>(view->Buffer()->Data()) + view->ByteOffset());
}

inline void ReturnHandle(Call call, void* object) {
  call.GetReturnValue().Set(BigInt::NewFromUnsigned(call.GetIsolate(), reinterpret_cast<uintptr_t>(object)));
}

template <typename Object>
Object* FromHandle(Local<Value> handle) {
  return reinterpret_cast<Object*>(static_cast<uintptr_t>(handle.As<BigInt>()->Uint64Value()));
}

// What one thread of Node, the main one or a Worker, has of something. Its functions carry it.
template <typename State>
State* StateOf(Call call) {
  return FromHandle<State>(call.Data());
}

inline void Define(Local<Object> exports, const char* name, FunctionCallback body, void* state = nullptr) {
  Isolate* isolate = Isolate::GetCurrent();
  Local<Context> context = isolate->GetCurrentContext();
  Local<Value> data = BigInt::NewFromUnsigned(isolate, reinterpret_cast<uintptr_t>(state));
  exports->Set(context, String::NewFromUtf8(isolate, name).ToLocalChecked(), Function::New(context, body, data).ToLocalChecked())
      .Check();
}
