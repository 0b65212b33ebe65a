package org.covsteer;

import static org.covsteer.Outcomes.assertClose;
import static org.covsteer.Outcomes.assertSamePolicy;
import static org.covsteer.Outcomes.optimal;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;

/** The two engines share no arithmetic, so each checks the other. */
class EnginesAgreeTest {
  @Property(tries = 60, seed = "11", shrinking = ShrinkingMode.OFF)
  void onRandomSystems(@ForAll long seed, @ForAll Relation relation) {
    Problem problem = new RandomSystem(seed).steering(relation).build();
    Solution newton = optimal(new Solver().withEngine(Engine.NEWTON), problem);
    Solution interior = optimal(new Solver().withEngine(Engine.INTERIOR_POINT), problem);
    assertEquals(Engine.NEWTON, newton.engine());
    assertEquals(Engine.INTERIOR_POINT, interior.engine());
    assertClose(newton.cost(), interior.cost(), 1e-6);
    // The cost is flat at its optimum, so the gains agree to about the root of the tolerance.
    assertSamePolicy(newton.policy(), interior.policy(), 3e-3);
  }

  @Test
  void theChoiceFollowsTheConstraints() {
    assertEquals(Engine.NEWTON, optimal(new RandomSystem(1).steering(Relation.EQUAL)).engine());
    assertEquals(Engine.INTERIOR_POINT, optimal(Cart.limited()).engine());
  }

  @Test
  void newtonAloneRefusesALimitOnThePath() {
    Solver newton = new Solver().withEngine(Engine.NEWTON);
    Problem problem = Cart.limited().build();
    assertEquals(
        "engine", assertThrows(InvalidProblemException.class, () -> newton.solve(problem)).key());
  }
}
