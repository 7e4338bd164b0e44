// The system's calls on sockets. All sockets are non-blocking, and a failure is a negative errno.
#pragma once
#include <fcntl.h>
#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include <cstring>
#include <string_view>
#include <vector>

#include "calls.h"

namespace sockets {

struct Address {
  union {
    sockaddr any;
    sockaddr_in v4;
    sockaddr_in6 v6;
    sockaddr_un local;
    sockaddr_storage room = {};
  };
  socklen_t size = sizeof room;

  // A numeric host and a port, or a path and no port. A failure sets errno.
  bool Parse(Isolate* isolate, Local<Value> host, Local<Value> port) {
    String::Utf8Value text(isolate, host);
    errno = EINVAL;
    if (port->IsUndefined()) {
      if (static_cast<size_t>(text.length()) >= sizeof local.sun_path) return errno = ENAMETOOLONG, false;
      local.sun_family = AF_UNIX;
      memcpy(local.sun_path, *text, text.length());
      // A name in Linux's abstract namespace begins with a zero, and does not end with one.
      size = offsetof(sockaddr_un, sun_path) + text.length() + (local.sun_path[0] != 0);
      return true;
    }
    if (uv_ip4_addr(*text, Integer32(port), &v4) == 0) return size = sizeof v4, true;
    return size = sizeof v6, uv_ip6_addr(*text, Integer32(port), &v6) == 0;
  }

  Local<Value> Host(Isolate* isolate) const {
    char text[sizeof local.sun_path + 1] = "";
    if (any.sa_family == AF_UNIX) memcpy(text, local.sun_path, sizeof local.sun_path);
    else uv_ip_name(&any, text, sizeof text);
    return String::NewFromUtf8(isolate, text).ToLocalChecked();
  }

  Local<Value> Port(Isolate* isolate) const {
    if (any.sa_family != AF_INET && any.sa_family != AF_INET6) return Undefined(isolate);
    return Integer::New(isolate, ntohs(any.sa_family == AF_INET ? v4.sin_port : v6.sin6_port));
  }
};

static void Return(Call call, ssize_t result) { call.GetReturnValue().Set(static_cast<int32_t>(result < 0 ? -errno : result)); }

static void ReturnWithAddress(Call call, ssize_t result, const Address& address) {
  if (result < 0) return Return(call, result);
  Isolate* isolate = call.GetIsolate();
  Local<Value> parts[] = {address.Host(isolate), address.Port(isolate), Number::New(isolate, result)};
  call.GetReturnValue().Set(Array::New(isolate, parts, 3));
}

static void ReturnPrepared(Call call, int descriptor) {
  if (descriptor >= 0) {
    fcntl(descriptor, F_SETFD, FD_CLOEXEC);
    fcntl(descriptor, F_SETFL, O_NONBLOCK);
  }
  Return(call, descriptor);
}

static size_t Length(Local<Value> octets) { return octets.As<Uint8Array>()->Length(); }

static void Open(Call call) {
  int family = Integer32(call[0]);
  ReturnPrepared(call, socket(family == 4 ? AF_INET : family == 6 ? AF_INET6 : AF_UNIX, call[1]->IsTrue() ? SOCK_DGRAM : SOCK_STREAM, 0));
}

template <int (*Operation)(int, const sockaddr*, socklen_t)>
static void AtAddress(Call call) {
  Address address;
  bool parsed = address.Parse(call.GetIsolate(), call[1], call[2]);
  Return(call, parsed ? Operation(Integer32(call[0]), &address.any, address.size) : -1);
}

static void Listen(Call call) { Return(call, listen(Integer32(call[0]), Integer32(call[1]))); }
static void Accept(Call call) { ReturnPrepared(call, accept(Integer32(call[0]), nullptr, nullptr)); }
static void Shutdown(Call call) { Return(call, shutdown(Integer32(call[0]), call[1]->IsTrue() ? SHUT_WR : SHUT_RD)); }
static void Close(Call call) { Return(call, close(Integer32(call[0]))); }
static void Receive(Call call) { Return(call, recv(Integer32(call[0]), Contents<char>(call[1]), Length(call[1]), 0)); }

static void ReceiveFrom(Call call) {
  Address address;
  ssize_t count = recvfrom(Integer32(call[0]), Contents<char>(call[1]), Length(call[1]), 0, &address.any, &address.size);
  ReturnWithAddress(call, count, address);
}

// Node ignores SIGPIPE, so a broken connection is an EPIPE.
static void Send(Call call) {
  Address address;
  bool directed = !call[2]->IsUndefined();
  if (directed && !address.Parse(call.GetIsolate(), call[2], call[3])) return Return(call, -1);
  Return(call, sendto(Integer32(call[0]), Contents<char>(call[1]), Length(call[1]), 0, directed ? &address.any : nullptr,
                      directed ? address.size : 0));
}

static void Name(Call call) {
  Address address;
  int result = (call[1]->IsTrue() ? getpeername : getsockname)(Integer32(call[0]), &address.any, &address.size);
  ReturnWithAddress(call, result, address);
}

static const struct {
  std::string_view name;
  int level, code;
} kOptions[] = {
    {"error", SOL_SOCKET, SO_ERROR},           {"reuse-address", SOL_SOCKET, SO_REUSEADDR},
    {"keep-alive", SOL_SOCKET, SO_KEEPALIVE},  {"broadcast", SOL_SOCKET, SO_BROADCAST},
    {"receive-buffer", SOL_SOCKET, SO_RCVBUF}, {"send-buffer", SOL_SOCKET, SO_SNDBUF},
    {"no-delay", IPPROTO_TCP, TCP_NODELAY},
};

static void Option(Call call) {
  String::Utf8Value name(call.GetIsolate(), call[1]);
  for (const auto& option : kOptions) {
    if (option.name != *name) continue;
    int descriptor = Integer32(call[0]), value = call[2]->IsUndefined() ? 0 : Integer32(call[2]);
    socklen_t size = sizeof value;
    if (!call[2]->IsUndefined()) return Return(call, setsockopt(descriptor, option.level, option.code, &value, size));
    return Return(call, getsockopt(descriptor, option.level, option.code, &value, &size) < 0 ? -1 : value);
  }
  call.GetReturnValue().Set(-ENOPROTOOPT);
}

// These two block. A failure is one of libuv's EAI codes.

static void LookUp(Call call) {
  Isolate* isolate = call.GetIsolate();
  addrinfo hints = {};
  hints.ai_socktype = SOCK_STREAM;
  uv_getaddrinfo_t request;
  int error = uv_getaddrinfo(node::GetCurrentEventLoop(isolate), &request, nullptr, *String::Utf8Value(isolate, call[0]), nullptr, &hints);
  if (error != 0) return call.GetReturnValue().Set(error);
  std::vector<Local<Value>> hosts;
  for (addrinfo* found = request.addrinfo; found; found = found->ai_next) {
    Address address;
    memcpy(&address.room, found->ai_addr, found->ai_addrlen);
    hosts.push_back(address.Host(isolate));
  }
  uv_freeaddrinfo(request.addrinfo);
  call.GetReturnValue().Set(Array::New(isolate, hosts.data(), hosts.size()));
}

static void LookUpName(Call call) {
  Isolate* isolate = call.GetIsolate();
  Address address;
  if (!address.Parse(isolate, call[0], Integer::New(isolate, 0))) return Return(call, -1);
  uv_getnameinfo_t request;
  int error = uv_getnameinfo(node::GetCurrentEventLoop(isolate), &request, nullptr, &address.any, NI_NAMEREQD);
  if (error != 0) return call.GetReturnValue().Set(error);
  call.GetReturnValue().Set(String::NewFromUtf8(isolate, request.host).ToLocalChecked());
}

static void Export(Local<Object> exports) {
  const std::pair<const char*, FunctionCallback> functions[] = {
      {"socket", Open},     {"bind", AtAddress<bind>},    {"connect", AtAddress<connect>},
      {"listen", Listen},   {"accept", Accept},           {"shutdown", Shutdown},
      {"close", Close},     {"receive", Receive},         {"receiveFrom", ReceiveFrom},
      {"send", Send},       {"socketName", Name},         {"socketOption", Option},
      {"lookUp", LookUp},   {"lookUpName", LookUpName},
  };
  for (auto [name, body] : functions) Define(exports, name, body);
}

}  // namespace sockets
