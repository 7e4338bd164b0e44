// The end of a time slice: one thread for the whole process sets a bit in each flag that asked.
#pragma once
#include <chrono>
#include <condition_variable>
#include <mutex>
#include <thread>
#include <vector>

#include "calls.h"

namespace ticks {

constexpr std::chrono::milliseconds kSlice(5);

struct Ticker {
  std::mutex mutex;
  std::condition_variable asked;
  std::vector<std::pair<std::shared_ptr<BackingStore>, int32_t>> requests;

  Ticker() { std::thread(&Ticker::Run, this).detach(); }

  void Run() {
    std::unique_lock lock(mutex);
    for (;;) {
      asked.wait(lock, [this] { return !requests.empty(); });
      lock.unlock();
      std::this_thread::sleep_for(kSlice);
      lock.lock();
      for (auto& [flag, bit] : requests) __atomic_fetch_or(static_cast<int32_t*>(flag->Data()), bit, __ATOMIC_SEQ_CST);
      requests.clear();
    }
  }
};

static void Request(Call call) {
  // It is never destroyed, as its thread never ends.
  static Ticker* ticker = new Ticker;
  std::lock_guard lock(ticker->mutex);
  ticker->requests.emplace_back(call[0].As<SharedArrayBuffer>()->GetBackingStore(), Integer32(call[1]));
  ticker->asked.notify_one();
}

static void Export(Local<Object> exports) { Define(exports, "requestTick", Request); }

}  // namespace ticks
