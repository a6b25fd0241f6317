"""A trainer's words for the values of an exercise's keys. One that has none here is shown by its own name."""

MEASURES = {
    "harm": ("Harm", "1 point for each person injured, 3 if collapsed, 10 if dead."),
    "crowding": ("Dangerous crowding", "Time that people spend at 4 people/m² or more."),
    "time_to_effect": ("Time until something has happened", "It is met by what happens, not by a key press."),
    "time_to_act": ("Time until an order is given", "An order that changes nothing does not count."),
    "disruption": ("Disruption", "Queueing, evacuees, passengers carried past, and needless calls."),
    "smoke": ("Time in smoke", "In smoke that cuts sight to under 10 m."),
    "evacuation_time": ("Evacuation time", "From the first sign of trouble to the last passenger out."),
    "platform_clearance": ("Time to clear the platforms", "From the order to evacuate."),
    "missed_train": ("Missed trains", "People who missed a train whose platform was changed."),
}

# With the unit of each.
CONDITIONS = {
    "people": ("People", "people"),
    "density": ("Density of a zone", "people/m²"),
    "in_danger": ("People in a dangerous crush", "people"),
    "staff": ("Staff in a zone", "staff"),
    "leaving": ("Passengers who are evacuating", "%"),
    "informed": ("Passengers who have taken in an announcement", "%"),
    "allowed_in": ("People allowed in", "people a minute"),
    "open": ("A door or exit is open", "1 open, 0 shut"),
    "running": ("An escalator is running", "1 usual, 0 stopped, -1 reversed"),
    "outside": ("People queueing outside", "people"),
    "hurt": ("People hurt so far", "people"),
    "in_smoke": ("People in smoke", "people"),
    "fire": ("Power of all fires", "kW"),
    "near_danger": ("Passengers near a suspicious bag", "people"),
    "signs": ("There has been a sign of trouble", "1 yes, 0 no"),
}

HAPPENINGS = {
    "detector": "A detector trips",
    "fire_spread": "A fire spreads",
    "fire_out": "A fire is put out",
    "fire_too_big": "Staff find a fire too big to fight",
    "no_fire": "Staff find no fire to fight",
    "on_the_track": "Somebody falls onto the track",
    "struck_by_train": "Somebody is struck by a train",
    "could_not_alight": "Passengers cannot get off a train",
    "unattended": "A control has no staff at it",
    "attended": "A control has staff at it again",
    "gave_way": "A barrier or control gives way",
    "overwhelmed": "Staff are overwhelmed",
    "arrived": "Staff arrive where they were sent",
    "no_route": "Staff cannot get there",
    "unavailable": "Staff cannot take an order",
    "withdrew": "Staff withdraw",
    "called_to_wheelchair": "Staff are called to a wheelchair user",
    "false_alarm": "An alarm is found to be false",
    "fire_confirmed": "A fire is confirmed",
    "item_reported": "A bag is reported",
    "item_harmless": "A bag is found harmless",
    "item_suspicious": "A bag is found suspicious",
    "item_removed": "A bag is made safe",
    "first_aid": "First aid is given",
    "back_on_their_feet": "A casualty is back on their feet",
    "taken_to_hospital": "A casualty is taken to hospital",
    "no_threat": "A scare is found to have no cause",
    "scare_over": "A scare is over",
    "failed": "Power, cameras or loudspeakers fail",
    "restored": "A failure is mended",
    "not_working": "An order meets failed equipment",
    "called": "An emergency service is called",
    "needless_call": "A call turns out to be needless",
    "on_scene": "An emergency service arrives",
    "platform_changed": "A train changes platform",
    "cut_off": "Closed stairs leave somebody with no way",
    "late_call": "A train is called late",
}

FAULTS = {
    "shut_in": "Shutting in people who want to leave",
    "past_hazard": "Leading people past a hazard",
    "crush_outside": "A crush outside",
    "not_reopened": "Not reopening by the end",
    "no_cause": "Evacuating or calling for help with no cause",
}

STARTS = {"normal": "An ordinary day", "evacuate": "Everybody is already leaving"}

AWAITED = {
    "next": "The Next button",
    "pan": "Moving the map",
    "zoom": "Zooming",
    "floor": "Changing floor",
    "overlay": "Choosing an overlay",
    "inspect": "Selecting something",
    "report": "Opening a report",
    "speed": "Changing speed",
    "pause": "Pausing",
    "order": "An order",
    "time": "A time on the clock",
}
