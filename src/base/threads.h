/* The little that the pool needs from the system. C11's own threads are missing on macOS and MinGW.
 */
#ifndef LMB_BASE_THREADS_H
#define LMB_BASE_THREADS_H

#include <stdbool.h>

#ifdef _WIN32
#include <windows.h>

typedef HANDLE lmb_thread;
typedef SRWLOCK lmb_mutex;
typedef CONDITION_VARIABLE lmb_condition_variable;

#define LMB_THREAD_FUNCTION(name, argument) DWORD WINAPI name(void *argument)
#define lmb_thread_start(thread, function, argument)                                               \
    ((*(thread) = CreateThread(NULL, 0, function, argument, 0, NULL)) != NULL)
#define lmb_thread_join(thread) (WaitForSingleObject(thread, INFINITE), CloseHandle(thread))
#define LMB_MUTEX_INITIALIZER SRWLOCK_INIT
#define LMB_CONDITION_INITIALIZER CONDITION_VARIABLE_INIT
#define lmb_mutex_destroy(mutex) ((void)(mutex))
#define lmb_condition_destroy(condition) ((void)(condition))
#define lmb_lock AcquireSRWLockExclusive
#define lmb_unlock ReleaseSRWLockExclusive
#define lmb_wait(condition, mutex) SleepConditionVariableSRW(condition, mutex, INFINITE, 0)
#define lmb_wake_all WakeAllConditionVariable

static inline int lmb_processor_count(void) {
    SYSTEM_INFO info;
    GetSystemInfo(&info);
    return (int)info.dwNumberOfProcessors;
}

#else
#include <pthread.h>
#include <unistd.h>

typedef pthread_t lmb_thread;
typedef pthread_mutex_t lmb_mutex;
typedef pthread_cond_t lmb_condition_variable;

typedef void *lmb_thread_result;

#define LMB_THREAD_FUNCTION(name, argument) lmb_thread_result name(void *(argument))
#define lmb_thread_start(thread, function, argument)                                               \
    (pthread_create(thread, NULL, function, argument) == 0)
#define lmb_thread_join(thread) pthread_join(thread, NULL)
#define LMB_MUTEX_INITIALIZER PTHREAD_MUTEX_INITIALIZER
#define LMB_CONDITION_INITIALIZER PTHREAD_COND_INITIALIZER
#define lmb_mutex_destroy pthread_mutex_destroy
#define lmb_condition_destroy pthread_cond_destroy
#define lmb_lock pthread_mutex_lock
#define lmb_unlock pthread_mutex_unlock
#define lmb_wait pthread_cond_wait
#define lmb_wake_all pthread_cond_broadcast

static inline int lmb_processor_count(void) {
    return (int)sysconf(_SC_NPROCESSORS_ONLN);
}

#endif
#endif
