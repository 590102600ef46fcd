<!-- A guard with a staff walks round a crate, and a camera follows. -->
<movie size="1280x720" fps="30">
  <role name="guard" model="mannequin" at="-2 0 2" heading="90">
    <prop model="box" joint="RightHand" at="-0.08 -0.03 -0.5" pitch="-90" scale="0.03 1.2 0.03"
          color="#8a5a30"/>
    <repeat times="4">
      <move forward="4"/>
      <turn by="90" seconds="0.6"/>
    </repeat>
    <look at="crate"/>
    <wait seconds="1.5"/>
  </role>
  <prop name="crate" model="box" at="0 0 0" heading="20" scale="0.9" color="#c8955a"/>
  <camera follow="guard" angle="-50"/>
  <camera start="7" at="5 3.5 7" look="crate"/>
</movie>
