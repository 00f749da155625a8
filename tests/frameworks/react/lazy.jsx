// A route in a chunk of its own, with the only link to another route.
import { Link } from 'react-router';
import styled from 'styled-components';

const Heading = styled.h1`
  color: rgb(0, 0, 200);
`;

export function Component() {
  return (
    <>
      <Heading>Lazy</Heading>
      <Link to="/behind-lazy">More</Link>
    </>
  );
}
