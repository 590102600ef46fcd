target_sources(limber_import PRIVATE
    edit_character.c
    edit_clips.c
    edit_text.c
    editing.c
    frames.c
    gather.c
    handle.c
    import.c
    loop_check.c
    output.c
    recipe.c
    sampling.c
    selection.c
    texture_storage.c
)
