# cmake -DFILE=name -P Embed.cmake writes name.inc: the file's characters and a zero, for C.
file(READ "${FILE}" digits HEX)
string(REGEX REPLACE "(..)" "0x\\1," characters "${digits}")
file(WRITE "${FILE}.inc" "${characters}0\n")
