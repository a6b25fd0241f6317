"""From a goal to a course: the route, then one manoeuvre, then the constraints."""
