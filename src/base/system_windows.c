/* base/system.h for Windows. */
#include "base/system.h"

#ifdef _WIN32

#include <errno.h>
#include <string.h>
#include <wchar.h>
#include <windows.h>

static bool fail_with_last_error(void) {
    switch (GetLastError()) {
    case ERROR_FILE_NOT_FOUND:
    case ERROR_PATH_NOT_FOUND:
    case ERROR_INVALID_NAME:
        errno = ENOENT;
        break;
    case ERROR_FILE_EXISTS:
    case ERROR_ALREADY_EXISTS:
        errno = EEXIST;
        break;
    case ERROR_INSUFFICIENT_BUFFER:
    case ERROR_FILENAME_EXCED_RANGE:
        errno = ENAMETOOLONG;
        break;
    case ERROR_DISK_FULL:
        errno = ENOSPC;
        break;
    default:
        errno = EACCES;
    }
    return false;
}

static bool widen(const char *path, wchar_t wide[LMB_MAX_PATH]) {
    return MultiByteToWideChar(CP_UTF8, MB_ERR_INVALID_CHARS, path, -1, wide, LMB_MAX_PATH) > 0 ||
           MultiByteToWideChar(CP_ACP, 0, path, -1, wide, LMB_MAX_PATH) > 0 ||
           fail_with_last_error();
}

static bool narrow(const wchar_t *wide, char path[LMB_MAX_PATH]) {
    return WideCharToMultiByte(CP_UTF8, 0, wide, -1, path, LMB_MAX_PATH, NULL, NULL) > 0 ||
           fail_with_last_error();
}

static bool open_handle(const char *path, DWORD access, DWORD creation, HANDLE *handle) {
    wchar_t wide[LMB_MAX_PATH];
    if (!widen(path, wide)) {
        return false;
    }
    /* With no access it is only for asking about, and may be a folder. */
    *handle =
        CreateFileW(wide, access, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE, NULL,
                    creation, access ? FILE_ATTRIBUTE_NORMAL : FILE_FLAG_BACKUP_SEMANTICS, NULL);
    /* NOLINTNEXTLINE(performance-no-int-to-ptr): that is how Windows defines it */
    return *handle != INVALID_HANDLE_VALUE || fail_with_last_error();
}

bool lmb_system_status(const char *path, lmb_file_status *status) {
    HANDLE handle = NULL;
    if (!open_handle(path, 0, OPEN_EXISTING, &handle)) {
        return false;
    }
    *status = (lmb_file_status){0}; /* a device, such as CON */
    BY_HANDLE_FILE_INFORMATION found;
    if (GetFileType(handle) == FILE_TYPE_DISK && GetFileInformationByHandle(handle, &found)) {
        status->is_folder = (found.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY) != 0;
        status->is_regular = !status->is_folder;

        status->size = (uint64_t)found.nFileSizeHigh << 32 | found.nFileSizeLow;
    }
    CloseHandle(handle);
    return true;
}

bool lmb_system_is_protected(const char *path) {
    wchar_t wide[LMB_MAX_PATH];
    const DWORD attributes = widen(path, wide) ? GetFileAttributesW(wide) : 0;
    return attributes != INVALID_FILE_ATTRIBUTES && (attributes & FILE_ATTRIBUTE_READONLY) != 0;
}

FILE *lmb_system_open(const char *path, lmb_open_mode mode) {
    /* msvcrt's fopen does not know "x". */
    HANDLE created = NULL;
    if (mode == LMB_OPEN_NEW &&
        !(open_handle(path, GENERIC_WRITE, CREATE_NEW, &created) && CloseHandle(created))) {
        return NULL;
    }
    wchar_t wide[LMB_MAX_PATH];
    return widen(path, wide) ? _wfopen(wide, mode == LMB_OPEN_READ ? L"rb" : L"wb") : NULL;
}

bool lmb_system_rename(const char *from, const char *to) {
    wchar_t wide_from[LMB_MAX_PATH];
    wchar_t wide_to[LMB_MAX_PATH];
    return widen(from, wide_from) && widen(to, wide_to) &&
           (MoveFileExW(wide_from, wide_to, MOVEFILE_REPLACE_EXISTING) || fail_with_last_error());
}

void lmb_system_remove(const char *path) {
    wchar_t wide[LMB_MAX_PATH];
    if (widen(path, wide)) {
        DeleteFileW(wide);
    }
}

void lmb_system_set_mode(const char *path, unsigned mode) {
    (void)path;
    (void)mode;
}

bool lmb_system_read_link(const char *path, char content[LMB_MAX_PATH]) {
    (void)path;
    content[0] = '\0';
    return false;
}

bool lmb_system_real_path(const char *path, char real[LMB_MAX_PATH]) {
    HANDLE handle = NULL;
    if (!open_handle(path, 0, OPEN_EXISTING, &handle)) {
        return false;
    }
    wchar_t wide[LMB_MAX_PATH];
    const DWORD length = GetFinalPathNameByHandleW(handle, wide, LMB_MAX_PATH, 0);
    CloseHandle(handle);
    errno = ENAMETOOLONG;
    if (length == 0 || length >= LMB_MAX_PATH) {
        return false;
    }
    /* It is "\\?\C:\..." or "\\?\UNC\machine\...". */
    const bool is_shared = wcsncmp(wide, L"\\\\?\\UNC\\", 8) == 0;
    wchar_t *start = wide + (is_shared ? 6 : 4);
    if (is_shared) {
        *start = L'/';
    }
    for (wchar_t *at = wcschr(start, L'\\'); at; at = wcschr(at, L'\\')) {
        *at = L'/';
    }
    return narrow(start, real);
}

bool lmb_system_list(const char *folder, lmb_visit_fn *visit, void *context) {
    char text[LMB_MAX_PATH];
    wchar_t pattern[LMB_MAX_PATH];
    const char *slash = *folder && strchr("/\\", folder[strlen(folder) - 1]) ? "" : "\\";
    if (snprintf(text, sizeof text, "%s%s*", folder, slash) >= LMB_MAX_PATH ||
        !widen(text, pattern)) {
        return true;
    }
    WIN32_FIND_DATAW entry;
    HANDLE names = FindFirstFileW(pattern, &entry);
    /* NOLINTNEXTLINE(performance-no-int-to-ptr) */
    if (names == INVALID_HANDLE_VALUE) {
        return true;
    }
    bool goes_on = true;
    do {
        goes_on = !narrow(entry.cFileName, text) || visit(context, text);
    } while (goes_on && FindNextFileW(names, &entry));
    FindClose(names);
    return goes_on;
}

lmb_held_signals lmb_system_hold_signals(void) {
    return 0;
}

bool lmb_system_signal_waits(lmb_held_signals held) {
    (void)held;
    return false;
}

void lmb_system_release_signals(lmb_held_signals held) {
    (void)held;
}

#endif
