// Which of the generated contacts act.

//#import collision/intersection_flags
//#import collision/types
// Expects from the kernel: contacts.

fn is_contact_active(index: u32) -> bool {
    let indices = contacts[index].points;
    let cloth = contacts[index].cloth;
    let other = contacts[index].other_surface;
    return !(cloth == NONE || is_pinched_pair(indices, other)
        || (contacts[index].first_count != 0u && is_contact_suspended(indices, contacts[index].first_count, cloth, other)));
}
